ringsynth_test(store_test
  SOURCES algorithm_store_test.cc plan_store_test.cc rulebook_store_test.cc solution_store_test.cc
  DEPS ringsynth_serving)
