find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_program(ringsynthd
  SOURCES daemon.cc endpoint.cc flags.cc host.cc logging.cc main.cc preload.cc tls.cc
  DEPS ringsynth_rpc ringsynth_rules ringsynth_command_line absl::synchronization gRPC::grpc++_reflection
       nlohmann_json::nlohmann_json OpenSSL::SSL prometheus-cpp::pull)
target_compile_definitions(ringsynthd PRIVATE RINGSYNTH_VERSION="${PROJECT_VERSION}")
set_target_properties(ringsynthd PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
install(TARGETS ringsynthd)
ringsynth_manual(ringsynthd 8)
