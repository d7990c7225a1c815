cmake_minimum_required(VERSION 3.25)
project(ringsynth VERSION 0.1.0 LANGUAGES C CXX)

option(RINGSYNTH_TESTS "Build the tests and benchmarks" OFF)
option(RINGSYNTH_WERROR "Treat warnings as errors" OFF)
option(RINGSYNTH_SERVICE "Build the parts that need gRPC" ON)
set(RINGSYNTH_SANITIZE "" CACHE STRING "Sanitizers: address,undefined or thread")

include(GNUInstallDirs)
include(.cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
if(RINGSYNTH_SERVICE)
  find_package(Protobuf REQUIRED) # Debian ships no config file for it.
  find_package(gRPC CONFIG REQUIRED)
  add_subdirectory(proto)
endif()

add_subdirectory(common)
add_subdirectory(server)
if(RINGSYNTH_SERVICE)
  add_subdirectory(client)
endif()
if(RINGSYNTH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
