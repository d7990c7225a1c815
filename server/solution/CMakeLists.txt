ringsynth_library(ringsynth_solution SOURCES engine.cc strategy.cc DEPS ringsynth_ring)
