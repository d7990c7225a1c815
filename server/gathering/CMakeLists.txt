ringsynth_library(ringsynth_gathering
  SOURCES census.cc class_rank.cc class_walk.cc decision_order.cc expansion.cc
          local_search.cc min_max.cc parallel.cc size.cc solved_game.cc solver.cc tight.cc
          tight_moves.cc tight_rounds.cc weber.cc weber_runs.cc
  DEPS ringsynth_solution absl::node_hash_map Threads::Threads)
