add_subdirectory(exact)
add_subdirectory(table_free)
add_subdirectory(async)
add_subdirectory(general)

ringsynth_test(engines_test SOURCES resolve_test.cc DEPS ringsynth_engines)
