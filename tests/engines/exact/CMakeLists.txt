ringsynth_library(ringsynth_audit SOURCES audit.cc DEPS ringsynth_exact ringsynth_reference)

ringsynth_test(exact_test
  SOURCES class_walk_test.cc local_search_test.cc search_test.cc size_test.cc solver_test.cc
  DEPS ringsynth_audit)
