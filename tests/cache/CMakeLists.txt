ringsynth_test(cache_test
  SOURCES arena_cache_test.cc arena_store_test.cc gate_test.cc plan_store_test.cc
          served_strategy_test.cc
  DEPS ringsynth_cache)
