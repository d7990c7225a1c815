ringsynth_library(ringsynth_check
  SOURCES counterexample.cc fairness.cc goal.cc narrate.cc orbit.cc outcome.cc promela.cc
          promela_rules.cc promela_tables.cc promela_text.cc replay.cc sensing.cc starts.cc
          state_graph.cc steps.cc verifier.cc
  DEPS ringsynth_rules)
set_target_properties(ringsynth_check PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
