find_library(XXHASH_LIBRARY xxhash REQUIRED)

ringsynth_library(ringsynth_cache
  SOURCES arena_cache.cc arena_file.cc arena_store.cc gate.cc plan_file.cc priority.cc
          resident_arenas.cc served_strategy.cc solvers.cc
  DEPS ringsynth_async ringsynth_game spdlog::spdlog ${XXHASH_LIBRARY})
set_target_properties(ringsynth_cache PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
