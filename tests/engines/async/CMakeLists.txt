ringsynth_test(async_test
  SOURCES brute_force_test.cc least_cost_test.cc search_test.cc synthesis_test.cc
  DEPS ringsynth_engines)
