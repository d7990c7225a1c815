# find_package(ringsynth) gives ringsynth::client, and ringsynth::proto for the bare stubs.
include(CMakeFindDependencyMacro)
enable_language(C) # gRPC's own package files need it.
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)
find_dependency(absl CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/ringsynth-targets.cmake)
