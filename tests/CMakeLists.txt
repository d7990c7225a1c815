find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

ringsynth_library(ringsynth_test_support
  SOURCES support/support.cc
  DEPS ringsynth_ring GTest::gmock)
target_compile_definitions(ringsynth_test_support
  PRIVATE RINGSYNTH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# ringsynth_test(NAME SOURCES ... DEPS ...): one program for a folder of tests.
function(ringsynth_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  ringsynth_program(${name} SOURCES ${ARG_SOURCES}
                    DEPS ${ARG_DEPS} ringsynth_test_support GTest::gtest_main)
  # GoogleTest's headers and macros dominate the build, so each folder is one
  # lightly optimized unit. Helpers in its files need distinct names.
  target_compile_options(${name} PRIVATE -Og)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(store)
add_subdirectory(serving)
add_subdirectory(gathering)
add_subdirectory(table_free)
add_subdirectory(explain)
add_subdirectory(reference)
add_subdirectory(ring)
add_subdirectory(fuzz)
add_subdirectory(rules)
add_subdirectory(check)
add_subdirectory(proof)
add_subdirectory(synth)
add_subdirectory(general)
if(RINGSYNTH_SERVICE)
  add_subdirectory(bench)
  add_subdirectory(client)
  # A program written against each release, which tests/e2e/test_released.py runs.
  file(GLOB releases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/data/released data/released/*)
  foreach(release IN LISTS releases)
    ringsynth_program(client-${release} SOURCES data/released/${release}/programs/client.cc
                      DEPS ringsynth::client)
    set_target_properties(client-${release} PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  endforeach()
endif()
