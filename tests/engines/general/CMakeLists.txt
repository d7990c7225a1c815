ringsynth_library(ringsynth_general_cases COLD
  SOURCES cases.cc
  DEPS ringsynth_general ringsynth_test_support)

ringsynth_program(general_bench COLD
  SOURCES general_bench.cc
  DEPS ringsynth_general_cases absl::str_format)

ringsynth_test(general_test
  SOURCES brute_force_test.cc evidence_test.cc instance_test.cc synthesis_test.cc
  DEPS ringsynth_general_cases)
target_compile_options(general_test PRIVATE -Wno-dangling-else)
