ringsynth_test(client_test
  SOURCES client_test.cc ../bench/bench.cc
  DEPS ringsynth_client ringsynth_wire)
target_compile_definitions(client_test PRIVATE RINGSYNTH_DAEMON="$<TARGET_FILE:ringsynthd>")
add_dependencies(client_test ringsynthd)
