ringsynth_library(ringsynth_general
  SOURCES answer.cc chooser.cc cycles.cc evidence.cc question.cc runs.cc search.cc selection.cc
          sight.cc space.cc state.cc survey.cc synthesis.cc
  DEPS ringsynth_synth absl::flat_hash_map absl::flat_hash_set)
set_target_properties(ringsynth_general PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
