ringsynth_library(ringsynth_serving WARM
  SOURCES algorithm_on_ring.cc exact_on_demand.cc gate.cc priority.cc served_strategy.cc
          solution_cache.cc sources.cc start_choice.cc verification.cc verified_rings.cc
  DEPS ringsynth_store)
