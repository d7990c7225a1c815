# Assembles an importable package in the build folder, for the tests.
set(out ${PROJECT_BINARY_DIR}/python)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     ringsynth/*.py ringsynth/*.binpb)
foreach(file ${modules})
  configure_file(${file} ${out}/${file} COPYONLY)
endforeach()

file(GLOB protos CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/ringsynth/v1/*.proto)

# Run this after a change to the API. A test fails until then.
add_custom_target(update_python_api
  COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR}/proto --include_imports
          --descriptor_set_out=${CMAKE_CURRENT_SOURCE_DIR}/ringsynth/v1/api.binpb ${protos})
