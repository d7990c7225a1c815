ringsynth_test(ring_test SOURCES model_test.cc text_test.cc)
