ringsynth_library(ringsynth_learn
  SOURCES atom.cc generalizer.cc guard_search.cc learner.cc merger.cc region_search.cc
          regions.cc ring_graph.cc rule_text.cc teacher.cc tower_free.cc
  DEPS ringsynth_proof ringsynth_synth)
set_target_properties(ringsynth_learn PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
