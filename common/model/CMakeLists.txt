find_library(NAUTY_LIBRARY nauty REQUIRED)

ringsynth_library(ringsynth_model
  SOURCES automorphisms.cc classes.cc config_class.cc configuration.cc graph.cc graph_text.cc
          model.cc names.cc observation.cc observation_text.cc placement.cc problem.cc readings.cc
          ring.cc run.cc shared_views.cc start_set.cc step.cc tuple.cc view.cc
  DEPS ringsynth_base absl::function_ref absl::hash absl::inlined_vector absl::span ${NAUTY_LIBRARY})
set_source_files_properties(automorphisms.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
