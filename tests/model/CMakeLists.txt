ringsynth_test(model_test SOURCES model_test.cc text_test.cc)
