find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_program(ringsynth COLD
  SOURCES algorithm_options.cc arenas_command.cc conclusion.cc configuration_options.cc draft.cc
          explain_command.cc export_command.cc generalize_command.cc graph_options.cc health_command.cc json.cc
          main.cc model_options.cc move_command.cc output.cc output_options.cc picture_options.cc
          private_server.cc problem_options.cc progress_bar.cc proof_folder.cc prove_command.cc
          session.cc simulate_command.cc solve_notice.cc summary_text.cc sweep_command.cc
          sweep_grid.cc sweep_runner.cc synth_command.cc verify_command.cc verify_text.cc
          web_command.cc
  DEPS ringsynth_client ringsynth_command_line ringsynth_graph_files ringsynth_pictures
       ringsynth_sweep gRPC::gpr nlohmann_json::nlohmann_json)
add_dependencies(ringsynth ringsynthd) # It runs one as its private server.
install(TARGETS ringsynth)
ringsynth_manual(ringsynth 1)
