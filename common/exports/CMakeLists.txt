ringsynth_library(ringsynth_exports
  SOURCES arena_formats.cc c_header.cc exports.cc rulebook_formats.cc source.cc table_formats.cc
  DEPS ringsynth_messages)
set_target_properties(ringsynth_exports PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
