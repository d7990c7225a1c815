ringsynth_test(rules_test SOURCES rules_test.cc table_test.cc DEPS ringsynth_rules)
