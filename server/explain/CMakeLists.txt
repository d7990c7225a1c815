ringsynth_library(ringsynth_explain
  SOURCES arena.cc class_costs.cc class_graph.cc decisions.cc explanation.cc fleet.cc
          free_run.cc landmarks.cc match.cc play.cc simulation.cc turns.cc
  DEPS ringsynth_check ringsynth_gathering)
set_target_properties(ringsynth_explain PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
