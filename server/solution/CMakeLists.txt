ringsynth_library(ringsynth_solution SOURCES engine.cc strategy.cc DEPS ringsynth_ring)
ringsynth_library(ringsynth_rulebook
  SOURCES rulebook.cc rulebook_text.cc
  DEPS ringsynth_general ringsynth_rules)
set_target_properties(ringsynth_rulebook PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
