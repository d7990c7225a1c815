# run.sh builds these with libFuzzer. Any other build replays their seeds.
foreach(name graph_file graph_name observation rules table)
  ringsynth_program(${name}_fuzzer WARM SOURCES ${name}_fuzzer.cc
                    DEPS ringsynth_graph_files ringsynth_rules)
  set_target_properties(${name}_fuzzer PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(RINGSYNTH_SANITIZE MATCHES fuzzer)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name}_fuzzer PRIVATE replay_main.cc)
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
    add_test(NAME FuzzSeeds.${name} COMMAND ${name}_fuzzer ${seeds})
  endif()
endforeach()
