ringsynth_library(ringsynth_reference SOURCES paper_arena.cc DEPS absl::flat_hash_map)
