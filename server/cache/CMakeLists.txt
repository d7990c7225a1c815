find_library(XXHASH_LIBRARY xxhash REQUIRED)

ringsynth_library(ringsynth_cache
  SOURCES arena_cache.cc arena_file.cc arena_store.cc gate.cc priority.cc resident_arenas.cc
          served_strategy.cc
  DEPS ringsynth_game spdlog::spdlog ${XXHASH_LIBRARY})
