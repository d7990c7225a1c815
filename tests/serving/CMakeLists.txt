ringsynth_test(serving_test
  SOURCES gate_test.cc served_strategy_test.cc solution_cache_test.cc
  DEPS ringsynth_serving)
