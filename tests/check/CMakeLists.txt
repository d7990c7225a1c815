ringsynth_library(ringsynth_plain_verifier SOURCES plain_board.cc plain_graph.cc plain_verifier.cc
                  DEPS ringsynth_model)
ringsynth_test(check_test SOURCES matcher_test.cc models_test.cc replay_test.cc specimen.cc
                                  verifier_test.cc
               DEPS ringsynth_explain ringsynth_general ringsynth_plain_verifier)
