ringsynth_test(proof_test
  SOURCES generalizer_test.cc prover_test.cc region_test.cc theory_test.cc z3_process_test.cc
  DEPS ringsynth_learn)
target_compile_definitions(proof_test PRIVATE RINGSYNTH_Z3="$<TARGET_FILE:ringsynth-z3>")
