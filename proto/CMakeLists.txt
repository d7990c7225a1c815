set(messages arena_graph arenas conclusion explain files model play proof run strategy sweep verify
             ringsynth)

set(out ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${out})
set(service ${out}/ringsynth/v1/ringsynth.grpc.pb)
set(protos)
set(sources ${service}.cc ${service}.h)
# The messages are compiled as one unit, so the two names that all their files use must differ.
set(unit "#include <google/protobuf/generated_message_reflection.h>\n")
foreach(name IN LISTS messages)
  list(APPEND protos ${CMAKE_CURRENT_SOURCE_DIR}/ringsynth/v1/${name}.proto)
  list(APPEND sources ${out}/ringsynth/v1/${name}.pb.cc ${out}/ringsynth/v1/${name}.pb.h)
  foreach(shared schemas file_default_instances)
    string(APPEND unit "#undef ${shared}\n#define ${shared} ${shared}_${name}\n")
  endforeach()
  string(APPEND unit "#include \"ringsynth/v1/${name}.pb.cc\"\n")
endforeach()
file(CONFIGURE OUTPUT ${out}/messages.cc CONTENT "${unit}")
add_custom_command(
  OUTPUT ${sources}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${out} ${protos}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=${out}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          ${CMAKE_CURRENT_SOURCE_DIR}/ringsynth/v1/ringsynth.proto
  DEPENDS ${protos})
add_custom_target(ringsynth_generated DEPENDS ${sources})

add_library(ringsynth_proto STATIC ${out}/messages.cc ${service}.cc)
add_dependencies(ringsynth_proto ringsynth_generated)
set_source_files_properties(${out}/messages.cc PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
# Most of the service's file is templates for styles of call that nobody here uses.
set_source_files_properties(${service}.cc PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
target_include_directories(ringsynth_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${out}>)
target_link_libraries(ringsynth_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)

install(DIRECTORY ringsynth DESTINATION ${CMAKE_INSTALL_DATADIR}/ringsynth/proto)
