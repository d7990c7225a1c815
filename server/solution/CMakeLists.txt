ringsynth_library(ringsynth_solution
  SOURCES class_table.cc key.cc observation_table.cc summary.cc
  DEPS ringsynth_rules)
