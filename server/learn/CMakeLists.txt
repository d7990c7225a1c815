ringsynth_library(ringsynth_learn
  SOURCES atom.cc generalizer.cc guard_search.cc learner.cc teacher.cc
  DEPS ringsynth_proof)
set_target_properties(ringsynth_learn PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
