ringsynth_library(ringsynth_serving
  SOURCES algorithm_on_ring.cc finding.cc gate.cc priority.cc served_strategy.cc solution_cache.cc solvers.cc
          start_choice.cc verification.cc
  DEPS ringsynth_check ringsynth_store ringsynth_table_free)
set_target_properties(ringsynth_serving PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
