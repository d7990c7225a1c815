find_package(OpenSSL REQUIRED)

ringsynth_library(ringsynth_store COLD
  SOURCES algorithm_store.cc resident_solutions.cc solution_store.cc
  DEPS ringsynth_engines OpenSSL::Crypto spdlog::spdlog)
