# The server runs the very file that is proved.
set(four_robots ${PROJECT_SOURCE_DIR}/client/examples/rules/four-robots-async.rules)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${four_robots})
file(READ ${four_robots} four_robots_text)
configure_file(four_robots_text.h.in
               ${PROJECT_BINARY_DIR}/embedded/server/engines/table_free/four_robots_text.h @ONLY)

ringsynth_library(ringsynth_table_free
  SOURCES cases.cc follower.cc four_robots.cc steps.cc synchronous.cc table_free.cc walk.cc
  DEPS ringsynth_exact)
target_include_directories(ringsynth_table_free SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/embedded)
