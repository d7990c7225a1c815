find_package(pugixml CONFIG REQUIRED)

ringsynth_library(ringsynth_graph_files WARM
  SOURCES dot.cc edge_list.cc graph6.cc graph_file.cc graphml.cc
  DEPS ringsynth_model pugixml::pugixml)
