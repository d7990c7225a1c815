ringsynth_library(ringsynth_ring
  SOURCES config_class.cc configuration.cc names.cc problem.cc ring.cc start_set.cc step.cc
          tuple.cc view.cc
  DEPS ringsynth_base absl::function_ref absl::hash absl::inlined_vector absl::span)
