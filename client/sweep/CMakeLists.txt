find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_library(ringsynth_sweep
  SOURCES finding.cc grid.cc records.cc runner.cc tables.cc
  DEPS ringsynth_client ringsynth_pictures ringsynth_wire nlohmann_json::nlohmann_json)
set_target_properties(ringsynth_sweep PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
