# Assembles an importable package in the build folder, for the tests.
file(GLOB protos CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/ringsynth/v1/*.proto)
set(out ${PROJECT_BINARY_DIR}/python)
add_custom_command(
  OUTPUT ${out}/ringsynth/v1/ringsynth_pb2.py
  COMMAND ${CMAKE_COMMAND} -E make_directory ${out}
  COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR}/proto --python_out=${out} --grpc_out=${out}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_python_plugin> ${protos}
  DEPENDS ${protos})
add_custom_target(ringsynth_python ALL DEPENDS ${out}/ringsynth/v1/ringsynth_pb2.py)
