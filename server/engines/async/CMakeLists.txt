ringsynth_library(ringsynth_async
  SOURCES builder.cc cost_formula.cc evidence.cc least_cost.cc plan.cc plan_file.cc proved_costs.cc
          repair.cc restarts.cc selection.cc synthesis.cc frozen/catalog.cc frozen/cycles.cc
          frozen/formula.cc frozen/search.cc frozen/state_space.cc frozen/survey.cc
  DEPS ringsynth_check ringsynth_exact ringsynth_search absl::flat_hash_map absl::flat_hash_set)
