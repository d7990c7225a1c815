find_library(XXHASH_LIBRARY xxhash REQUIRED)

ringsynth_library(ringsynth_store
  SOURCES arena_file.cc plan_file.cc resident_solutions.cc rulebook_file.cc
          solution_file.cc solution_store.cc
  DEPS ringsynth_gathering ringsynth_rulebook ringsynth_synth spdlog::spdlog ${XXHASH_LIBRARY})
set_target_properties(ringsynth_store PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
