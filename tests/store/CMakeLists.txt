ringsynth_test(store_test
  SOURCES plan_store_test.cc rulebook_store_test.cc solution_store_test.cc
  DEPS ringsynth_serving)
