find_path(Z3_INCLUDE_DIR z3.h REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

# The only program that links Z3. It caps its address space, which leaves no room for a sanitizer.
ringsynth_program(ringsynth-z3 OWN_FLAGS SOURCES z3_main.cc DEPS ${Z3_LIBRARY})
target_include_directories(ringsynth-z3 SYSTEM PRIVATE ${Z3_INCLUDE_DIR})
target_compile_options(ringsynth-z3 PRIVATE -fno-sanitize=all)
target_link_options(ringsynth-z3 PRIVATE -fno-sanitize=all)
install(TARGETS ringsynth-z3)

ringsynth_library(ringsynth_proof WARM
  SOURCES cell.cc certificate.cc collision.cc finite.cc inquiry.cc linear.cc obligations.cc
          partition.cc probe.cc prover.cc rank_theory.cc refinement.cc region_graph.cc
          region_rank.cc region_search.cc region_theory.cc ring_theory.cc rule_theory.cc
          sample_runs.cc smt.cc z3_process.cc
  DEPS ringsynth_check ringsynth_exact ringsynth_search absl::time)
add_dependencies(ringsynth_proof ringsynth-z3)
