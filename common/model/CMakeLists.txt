ringsynth_library(ringsynth_model
  SOURCES classes.cc config_class.cc configuration.cc model.cc names.cc observation.cc
          observation_text.cc placement.cc problem.cc ring.cc run.cc shared_views.cc start_set.cc
          step.cc tuple.cc view.cc
  DEPS ringsynth_base absl::function_ref absl::hash absl::inlined_vector absl::span)
