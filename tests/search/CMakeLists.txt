ringsynth_test(search_test
  SOURCES acyclic_graph_test.cc start_selection_test.cc
  DEPS ringsynth_search)
