# Assembles an importable package in the build folder, for the tests.
set(out ${PROJECT_BINARY_DIR}/python)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ringsynth/*.py)
foreach(file ${modules})
  configure_file(${file} ${out}/${file} COPYONLY)
endforeach()

file(GLOB protos CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/ringsynth/v1/*.proto)
add_custom_command(
  OUTPUT ${out}/ringsynth/v1/ringsynth_pb2.py
  COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR}/proto --python_out=${out} --grpc_out=${out}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_python_plugin> ${protos}
  DEPENDS ${protos})
add_custom_target(ringsynth_python ALL DEPENDS ${out}/ringsynth/v1/ringsynth_pb2.py)

# Run this after a change to the API. A test fails until then.
add_custom_target(update_python_api
  COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR}/proto --include_imports
          --descriptor_set_out=${CMAKE_CURRENT_SOURCE_DIR}/api.binpb ${protos})
