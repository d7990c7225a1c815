find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_library(ringsynth_sweep
  SOURCES cell.cc cell_wire.cc formats.cc grid.cc judgement.cc records.cc tables.cc
  DEPS ringsynth_messages ringsynth_pictures nlohmann_json::nlohmann_json)
set_target_properties(ringsynth_sweep PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
