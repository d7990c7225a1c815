ringsynth_library(ringsynth_check
  SOURCES counterexample.cc fairness.cc narrate.cc promela.cc replay.cc starts.cc state.cc state_graph.cc
          steps.cc verifier.cc
  DEPS ringsynth_rules)
set_target_properties(ringsynth_check PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
