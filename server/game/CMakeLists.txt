ringsynth_library(ringsynth_game
  SOURCES strategy.cc
  DEPS ringsynth_ring absl::flat_hash_map Threads::Threads)
