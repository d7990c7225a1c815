find_library(CADICAL_LIBRARY cadical REQUIRED)

ringsynth_library(ringsynth_synth
  SOURCES acyclic_graph.cc builder.cc building.cc catalog.cc cdcl/learning.cc cdcl/proof.cc
          cdcl/solver.cc cost_formula.cc cycles.cc evidence.cc formula.cc least_cost.cc
          left_out.cc plan.cc proved_costs.cc repair.cc sat.cc search.cc selection.cc
          state_space.cc survey.cc synthesis.cc
  DEPS ringsynth_check ringsynth_gathering absl::flat_hash_map absl::flat_hash_set
       ${CADICAL_LIBRARY})
set_target_properties(ringsynth_synth PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
