ringsynth_library(ringsynth_general_cases
  SOURCES cases.cc DEPS ringsynth_general ringsynth_test_support)
target_compile_options(ringsynth_general_cases PRIVATE -Og)

ringsynth_program(general_bench
  SOURCES general_bench.cc DEPS ringsynth_general_cases absl::str_format)
target_compile_options(general_bench PRIVATE -Og)

ringsynth_test(general_test
  SOURCES brute_force_test.cc evidence_test.cc question_test.cc synthesis_test.cc
  DEPS ringsynth_general_cases)
target_compile_options(general_test PRIVATE -Wno-dangling-else)
