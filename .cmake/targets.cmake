# Compiler settings, and the functions that every folder declares its target with.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # A tenth of the compiler's time goes into collecting garbage that would fit.
  add_compile_options(--param=ggc-min-heapsize=786432)
endif()
if(RINGSYNTH_SANITIZE)
  add_compile_options(-fsanitize=${RINGSYNTH_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=${RINGSYNTH_SANITIZE})
endif()

function(ringsynth_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-sign-compare
                         -Wno-missing-field-initializers)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC 12 reports these inside the libraries' containers once it inlines them.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized -Wno-array-bounds)
  endif()
  if(RINGSYNTH_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# A precompiled header suits only the flags that it was made with.
add_compile_options(-pthread)
set(optimize_HOT "")
set(optimize_WARM $<$<CONFIG:Release>:-O1>)
set(optimize_COLD $<$<CONFIG:Release>:-Og>)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cc CONTENT "")
foreach(level HOT WARM COLD)
  add_library(ringsynth_headers_${level} OBJECT ${PROJECT_BINARY_DIR}/empty.cc)
  target_compile_options(ringsynth_headers_${level} PRIVATE ${optimize_${level}})
  target_precompile_headers(ringsynth_headers_${level} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/precompiled.h)
endforeach()
if(RINGSYNTH_SERVICE)
  target_compile_definitions(ringsynth_headers_COLD PRIVATE RINGSYNTH_PRECOMPILE_GRPC)
  string(APPEND optimize_COLD ";-DRINGSYNTH_PRECOMPILE_GRPC")
endif()

# ringsynth_library(NAME [WARM|COLD] [OWN_FLAGS] SOURCES ... DEPS ...), and ringsynth_program likewise.
#
# Headers take most of the compiler's time, so each target is compiled as one unit. Helpers in
# its files therefore need distinct names. WARM marks code around the engines, and COLD code
# that no solve and no query waits for. They are optimized less, which shortens the build.
# OWN_FLAGS marks a target that cannot use the precompiled header.
function(ringsynth_target name)
  cmake_parse_arguments(ARG "WARM;COLD;OWN_FLAGS" "" "SOURCES;DEPS" ${ARGN})
  target_sources(${name} PRIVATE ${ARG_SOURCES})
  target_link_libraries(${name} PUBLIC ${ARG_DEPS})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set(level HOT)
  if(ARG_WARM)
    set(level WARM)
  elseif(ARG_COLD)
    set(level COLD)
  endif()
  target_compile_options(${name} PRIVATE ${optimize_${level}})
  if(NOT ARG_OWN_FLAGS)
    target_precompile_headers(${name} REUSE_FROM ringsynth_headers_${level})
  endif()
  ringsynth_settings(${name})
endfunction()

function(ringsynth_library name)
  add_library(${name} STATIC)
  ringsynth_target(${name} ${ARGN})
endfunction()

function(ringsynth_program name)
  add_executable(${name})
  ringsynth_target(${name} ${ARGN})
endfunction()
