find_package(nlohmann_json CONFIG REQUIRED)

ringsynth_library(ringsynth_sweep COLD
  SOURCES cell.cc cell_wire.cc formats.cc grid.cc records.cc tables.cc
  DEPS ringsynth_messages ringsynth_pictures nlohmann_json::nlohmann_json)
