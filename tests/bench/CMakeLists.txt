ringsynth_program(ringsynth_bench
  SOURCES bench.cc main.cc memory.cc serving.cc solving.cc
  DEPS ringsynth_audit ringsynth_client ringsynth_wire)
target_compile_definitions(ringsynth_bench PRIVATE RINGSYNTH_DAEMON="$<TARGET_FILE:ringsynthd>")
set_target_properties(ringsynth_bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_dependencies(ringsynth_bench ringsynthd)

ringsynth_program(async_bench SOURCES async_bench.cc DEPS ringsynth_synth absl::str_format)
