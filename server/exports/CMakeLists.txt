ringsynth_library(ringsynth_exports WARM
  SOURCES arena_formats.cc c_classes.cc c_graphs.cc c_observations.cc c_parts.cc c_rules.cc lines.cc
  DEPS ringsynth_explain ringsynth_messages ringsynth_table_free)
