find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

ringsynth_library(ringsynth_rpc WARM
  SOURCES access.cc arena_handlers.cc backend.cc conclusions.cc draw_handlers.cc explain_handlers.cc
          export_handlers.cc learn_handlers.cc metrics.cc move_handlers.cc notation.cc
          observation_messages.cc play_handlers.cc play_messages.cc proof_handlers.cc questions.cc
          service.cc stall_watch.cc strategy_handlers.cc summaries.cc sweep_handlers.cc
          verify_handlers.cc verify_reports.cc
  DEPS ringsynth_check ringsynth_explain ringsynth_exports ringsynth_learn ringsynth_pictures
       ringsynth_serving ringsynth_sweep ringsynth_wire absl::synchronization OpenSSL::Crypto
       prometheus-cpp::core)
