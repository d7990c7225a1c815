find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

ringsynth_library(ringsynth_rpc
  SOURCES access.cc
          algorithm_requests.cc
          arena_graph_handlers.cc
          arena_handlers.cc
          backend.cc
          explain_handlers.cc
          file_handlers.cc
          learn_handlers.cc
          metrics.cc
          move_handlers.cc
          play_handlers.cc
          play_messages.cc
          proof_handlers.cc
          rulebook_messages.cc
          service.cc
          stall_watch.cc
          strategy_handlers.cc
          summaries.cc
          sweep_handlers.cc
          verify_handlers.cc
          verify_reports.cc
  DEPS ringsynth_check ringsynth_explain ringsynth_exports ringsynth_learn ringsynth_pictures
       ringsynth_serving ringsynth_sweep ringsynth_wire absl::synchronization OpenSSL::Crypto
       prometheus-cpp::core)
set_target_properties(ringsynth_rpc PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# No code refers to the service's descriptor, but reflection and metrics look it up.
target_link_options(ringsynth_rpc INTERFACE
  LINKER:--undefined=descriptor_table_ringsynth_2fv1_2fringsynth_2eproto)
