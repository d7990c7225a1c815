find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_program(ringsynth
  SOURCES algorithm_options.cc
          arenas_command.cc
          configuration_options.cc
          draft.cc
          explain_command.cc
          export_command.cc
          finality.cc
          generalize_command.cc
          health_command.cc
          json.cc
          main.cc
          model_options.cc
          move_command.cc
          output.cc
          output_options.cc
          picture_options.cc
          private_server.cc
          problem_options.cc
          progress_bar.cc
          promela_format.cc
          proof_folder.cc
          prove_command.cc
          rulebook_text.cc
          session.cc
          session_source.cc
          simulate_command.cc
          sweep_command.cc
          sweep_grid.cc
          synth_command.cc
          verify_command.cc
          verify_text.cc
          web_command.cc
  DEPS ringsynth_client ringsynth_command_line ringsynth_exports ringsynth_pictures
       ringsynth_sweep_runner gRPC::gpr nlohmann_json::nlohmann_json)
set_target_properties(ringsynth PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_dependencies(ringsynth ringsynthd) # It runs one as its private server.
install(TARGETS ringsynth)
ringsynth_manual(ringsynth 1)
