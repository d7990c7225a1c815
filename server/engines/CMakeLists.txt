find_library(XXHASH_LIBRARY xxhash REQUIRED)

add_subdirectory(exact)
add_subdirectory(table_free)
add_subdirectory(async)
add_subdirectory(general)

ringsynth_library(ringsynth_engines
  SOURCES resolve.cc solution_file.cc solve.cc
  DEPS ringsynth_async ringsynth_exact ringsynth_general ringsynth_table_free)
