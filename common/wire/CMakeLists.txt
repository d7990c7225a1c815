ringsynth_library(ringsynth_wire
  SOURCES run_wire.cc wire.cc
  DEPS ringsynth_proto ringsynth_ring)
