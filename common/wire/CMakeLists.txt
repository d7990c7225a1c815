ringsynth_library(ringsynth_wire
  SOURCES wire.cc
  DEPS ringsynth_proto ringsynth_ring)
