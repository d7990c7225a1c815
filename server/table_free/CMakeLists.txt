ringsynth_library(ringsynth_table_free
  SOURCES cases.cc steps.cc synchronous.cc table_free.cc
  DEPS ringsynth_gathering)
set_target_properties(ringsynth_table_free PROPERTIES UNITY_BUILD ON)
