ringsynth_program(ringsynth_bench
  SOURCES bench.cc main.cc memory.cc serving.cc solving.cc store.cc
  DEPS ringsynth_audit ringsynth_client ringsynth_store ringsynth_wire)
target_compile_definitions(ringsynth_bench PRIVATE RINGSYNTH_DAEMON="$<TARGET_FILE:ringsynthd>")
add_dependencies(ringsynth_bench ringsynthd)

ringsynth_program(async_bench SOURCES async_bench.cc DEPS ringsynth_async absl::str_format)
