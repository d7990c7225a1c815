ringsynth_test(synth_test
  SOURCES acyclic_graph_test.cc brute_force_test.cc least_cost_test.cc left_out_test.cc
          search_test.cc synthesis_test.cc
  DEPS ringsynth_store ringsynth_synth)
