ringsynth_library(ringsynth_learn WARM
  SOURCES atom.cc generalizer.cc guard_search.cc learner.cc merger.cc region_search.cc regions.cc
          ring_graph.cc rule_text.cc teacher.cc tower_free.cc
  DEPS ringsynth_async ringsynth_proof)
