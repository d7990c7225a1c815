ringsynth_library(ringsynth_check
  SOURCES counterexample.cc fairness.cc goal.cc narrate.cc orbit.cc outcome.cc promela.cc
          promela_graphs.cc promela_rules.cc promela_tables.cc promela_text.cc replay.cc sensing.cc
          state_graph.cc steps.cc verifier.cc
  DEPS ringsynth_rules)
