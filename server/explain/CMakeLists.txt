ringsynth_library(ringsynth_explain WARM
  SOURCES arena.cc class_costs.cc class_graph.cc decisions.cc explanation.cc fleet.cc free_run.cc
          guarantee.cc landmarks.cc match.cc play.cc simulation.cc turns.cc
  DEPS ringsynth_check ringsynth_exact)
