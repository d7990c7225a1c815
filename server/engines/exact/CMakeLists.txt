ringsynth_library(ringsynth_exact
  SOURCES axis_bound.cc census.cc class_rank.cc class_walk.cc decision_order.cc descent.cc
          expansion.cc game_file.cc local_search.cc min_max.cc parallel.cc size.cc solved_game.cc
          solver.cc sweeps.cc tight.cc tight_moves.cc tight_rounds.cc weber.cc weber_runs.cc
          weighing.cc
  DEPS ringsynth_solution absl::cleanup absl::node_hash_map Threads::Threads ${XXHASH_LIBRARY})
