find_package(GnuTLS REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_library(MICROHTTPD microhttpd REQUIRED)

# gRPC's health service comes without the descriptor that reflection must give for it.
set(health grpc/health/v1/health)
find_path(GRPC_PROTO_DIR ${health}.proto PATH_SUFFIXES share/grpc-proto REQUIRED)
add_custom_command(
  OUTPUT ${health}.pb.cc ${health}.pb.h
  COMMAND protobuf::protoc -I ${GRPC_PROTO_DIR} --cpp_out=. ${health}.proto)
add_library(ringsynth_health_proto OBJECT ${health}.pb.cc)
target_include_directories(ringsynth_health_proto PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(ringsynth_health_proto PUBLIC protobuf::libprotobuf)

ringsynth_program(ringsynthd COLD
  SOURCES acceptor.cc daemon.cc endpoint.cc flags.cc http_port.cc http_tls.cc logging.cc main.cc
          metrics_server.cc preload.cc signals.cc tls.cc tls_files.cc
  DEPS ringsynth_http ringsynth_rpc ringsynth_rules ringsynth_command_line ringsynth_health_proto
       absl::synchronization GnuTLS::GnuTLS gRPC::grpc++_reflection nlohmann_json::nlohmann_json
       OpenSSL::SSL prometheus-cpp::core ${MICROHTTPD})
target_compile_definitions(ringsynthd PRIVATE RINGSYNTH_VERSION="${PROJECT_VERSION}")
install(TARGETS ringsynthd)
ringsynth_manual(ringsynthd 8)
