ringsynth_library(ringsynth_pictures
  SOURCES html.cc panel.cc sheet.cc storyboard.cc svg.cc terminal.cc tikz.cc
  DEPS ringsynth_wire)
set_target_properties(ringsynth_pictures PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
