ringsynth_test(rules_test SOURCES graphs_test.cc models_test.cc rules_test.cc table_test.cc
               DEPS ringsynth_rules)
