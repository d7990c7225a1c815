find_library(CADICAL_LIBRARY cadical REQUIRED)

ringsynth_library(ringsynth_async
  SOURCES catalog.cc cycles.cc evidence.cc formula.cc left_out.cc plan.cc play.cc sat.cc
          search.cc selection.cc state_space.cc survey.cc synthesis.cc
  DEPS ringsynth_check ringsynth_game absl::flat_hash_map ${CADICAL_LIBRARY})
set_target_properties(ringsynth_async PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
