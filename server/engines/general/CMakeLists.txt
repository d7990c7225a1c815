ringsynth_library(ringsynth_general
  SOURCES cycles.cc decision_heuristic.cc evidence.cc instance.cc neglect.cc packed_observation.cc
          rulebook.cc rulebook_file.cc rulebook_text.cc runs.cc search.cc selection.cc space.cc
          state.cc survey.cc synthesis.cc
  DEPS ringsynth_check ringsynth_search ringsynth_solution absl::flat_hash_map absl::flat_hash_set
       ${XXHASH_LIBRARY})
