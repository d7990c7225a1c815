ringsynth_library(ringsynth_messages COLD
  SOURCES problem_text.cc word.cc
  DEPS ringsynth_wire)
