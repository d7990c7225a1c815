ringsynth_library(ringsynth_client
  SOURCES client.cc connection.cc verify.cc
  DEPS ringsynth_proto absl::status absl::statusor absl::strings absl::time)
target_include_directories(ringsynth_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
add_library(ringsynth::client ALIAS ringsynth_client)
set_target_properties(ringsynth_client PROPERTIES UNITY_BUILD ON)
