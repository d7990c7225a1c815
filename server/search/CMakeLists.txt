find_library(CADICAL_LIBRARY cadical REQUIRED)

ringsynth_library(ringsynth_search
  SOURCES acyclic_graph.cc sat.cc start_selection.cc cdcl/learning.cc cdcl/proof.cc cdcl/solver.cc
  DEPS ringsynth_base absl::flat_hash_map ${CADICAL_LIBRARY})
