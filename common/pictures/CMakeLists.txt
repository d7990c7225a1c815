ringsynth_library(ringsynth_pictures COLD
  SOURCES allowance.cc ending.cc graph_panel.cc html.cc legend.cc options.cc panel.cc pictures.cc
          places.cc portrait.cc sheet.cc signs.cc space_time.cc storyboard.cc svg.cc terminal.cc
          tikz.cc tower.cc typeset.cc
  DEPS ringsynth_messages)
