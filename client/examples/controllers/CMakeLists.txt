# A project of its own: copy this folder to start a controller.
cmake_minimum_required(VERSION 3.25)
project(controller LANGUAGES C CXX)

if(NOT TARGET ringsynth::client)
  find_package(ringsynth CONFIG REQUIRED)
endif()

add_executable(controller controller.cc)
target_link_libraries(controller PRIVATE ringsynth::client)
