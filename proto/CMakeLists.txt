set(protos arena_graph arenas explain files model play proof run strategy sweep verify ringsynth)

set(out ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${out})
set(sources)
foreach(name IN LISTS protos)
  set(stem ${out}/ringsynth/v1/${name})
  set(files ${stem}.pb.cc ${stem}.pb.h)
  set(plugin)
  if(name STREQUAL ringsynth)
    list(APPEND files ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
    set(plugin --grpc_out=${out} --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  endif()
  add_custom_command(
    OUTPUT ${files}
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${out} ${plugin}
            ${CMAKE_CURRENT_SOURCE_DIR}/ringsynth/v1/${name}.proto
    DEPENDS ringsynth/v1/${name}.proto)
  list(APPEND sources ${files})
endforeach()
add_custom_target(ringsynth_generated DEPENDS ${sources})

add_library(ringsynth_proto STATIC ${sources})
add_dependencies(ringsynth_proto ringsynth_generated)
target_include_directories(ringsynth_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${out}>)
target_link_libraries(ringsynth_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)

install(DIRECTORY ringsynth DESTINATION ${CMAKE_INSTALL_DATADIR}/ringsynth/proto)
