ringsynth_library(ringsynth_messages
  SOURCES finality.cc problem_text.cc starts.cc word.cc
  DEPS ringsynth_wire)
set_target_properties(ringsynth_messages PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
