ringsynth_library(ringsynth_wire
  SOURCES observation_wire.cc run_wire.cc wire.cc
  DEPS ringsynth_proto ringsynth_model)
