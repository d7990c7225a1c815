find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

ringsynth_library(ringsynth_test_support COLD
  SOURCES support/support.cc
  DEPS ringsynth_model GTest::gmock)
target_compile_definitions(ringsynth_test_support
  PRIVATE RINGSYNTH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# ringsynth_test(NAME SOURCES ... DEPS ...): one program for a folder of tests.
function(ringsynth_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  ringsynth_program(${name} COLD SOURCES ${ARG_SOURCES}
                    DEPS ${ARG_DEPS} ringsynth_test_support GTest::gtest_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(reference)
add_subdirectory(model)
add_subdirectory(rules)
add_subdirectory(fuzz)
add_subdirectory(search)
add_subdirectory(check)
add_subdirectory(engines)
add_subdirectory(explain)
add_subdirectory(proof)
add_subdirectory(store)
add_subdirectory(serving)
if(RINGSYNTH_SERVICE)
  add_subdirectory(bench)
  add_subdirectory(client)
  # A program written against each release, which tests/e2e/project/test_released.py runs.
  file(GLOB releases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/data/released data/released/*)
  foreach(release IN LISTS releases)
    ringsynth_program(client-${release} COLD SOURCES data/released/${release}/programs/client.cc
                      DEPS ringsynth::client)
    set_target_properties(client-${release} PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  endforeach()
endif()
