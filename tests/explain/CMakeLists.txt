ringsynth_test(explain_test
  SOURCES arena_test.cc explanation_test.cc guarantee_test.cc landmarks_test.cc match_test.cc
          simulation_test.cc
  DEPS ringsynth_explain ringsynth_reference ringsynth_table_free)
