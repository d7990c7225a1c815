ringsynth_library(ringsynth_client WARM OWN_FLAGS
  SOURCES client.cc connection.cc proof.cc verify.cc
  DEPS ringsynth_proto absl::status absl::statusor absl::strings absl::time)
target_include_directories(ringsynth_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
add_library(ringsynth::client ALIAS ringsynth_client)
target_compile_features(ringsynth_client PUBLIC cxx_std_20)
# A controller may well be a plug-in.
set_target_properties(ringsynth_client PROPERTIES EXPORT_NAME client POSITION_INDEPENDENT_CODE ON)
set_target_properties(ringsynth_proto PROPERTIES EXPORT_NAME proto POSITION_INDEPENDENT_CODE ON)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ringsynth)
write_basic_package_version_file(ringsynth-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS ringsynth_client ringsynth_proto EXPORT ringsynth-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT ringsynth-targets NAMESPACE ringsynth:: DESTINATION ${package_dir})
install(FILES ringsynth-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/ringsynth-config-version.cmake
        DESTINATION ${package_dir})
install(DIRECTORY include/ ${PROJECT_BINARY_DIR}/generated/ TYPE INCLUDE FILES_MATCHING PATTERN *.h)
