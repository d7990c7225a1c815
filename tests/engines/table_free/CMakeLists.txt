ringsynth_library(ringsynth_table_free_check
  SOURCES ring_check.cc
  DEPS ringsynth_check ringsynth_table_free)
ringsynth_test(table_free_test
  SOURCES literal_rules.cc literal_words.cc proof_test.cc table_free_test.cc
  DEPS ringsynth_table_free_check)
ringsynth_program(table_free_campaign
  SOURCES campaign.cc
  DEPS ringsynth_table_free_check absl::str_format)
