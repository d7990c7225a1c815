// The facts about runs that the search has relied on. Each is true of every
// algorithm, so none rests on a restricted family.
#pragma once

#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "server/synth/general/cycles.h"
#include "server/synth/sat.h"

namespace ringsynth::synth::general {

// Not the cycle's first state together with all of its options.
std::vector<Lit> ClauseOf(const Space& space, absl::Span<const EdgeId> cycle);

class Lemmas {
 public:
  Lemmas(Space& space, Budget& budget) : space_(space), budget_(budget) {}

  void AddEdge(EdgeId edge);
  // A fair run that fails.
  void AddCycle(Cycle cycle, const std::vector<Lit>& clause);

  const std::vector<EdgeId>& edges() const { return edges_; }
  const std::vector<Cycle>& cycles() const { return cycles_; }

 private:
  Space& space_;
  Budget& budget_;
  std::vector<EdgeId> edges_;
  std::vector<Cycle> cycles_;
  absl::flat_hash_set<std::vector<Lit>> clauses_;
};

// The lemmas as clauses, over variables that count from 1.
class Formula {
 public:
  enum class Reason { kChoice, kExclusion, kEdge, kCycle };
  using Visitor = absl::FunctionRef<void(Reason, absl::Span<const EdgeId>,
                                         absl::Span<const Literal>)>;

  Formula(const Space& space, const Lemmas& lemmas, Budget& budget)
      : space_(space), lemmas_(lemmas), budget_(budget) {}

  // Visits the clauses that no earlier call has.
  absl::Status Drain(Visitor visit);

  // Of a start or a state.
  Literal VariableOf(Atom atom);
  // By variable, from the first.
  const std::vector<Atom>& atoms() const { return atoms_; }

 private:
  void AddView(const View& view, Visitor visit);
  void Emit(Reason reason, absl::Span<const EdgeId> edges,
            absl::Span<const Lit> clause, Visitor visit);

  const Space& space_;
  const Lemmas& lemmas_;
  Budget& budget_;
  absl::flat_hash_map<Atom, Literal> variables_;
  std::vector<Atom> atoms_;
  size_t edges_ = 0;
  size_t cycles_ = 0;
};

// CaDiCaL, which has to agree with each refutation before it counts.
class Referee {
 public:
  Referee(const Space& space, const Lemmas& lemmas, Budget& budget)
      : formula_(space, lemmas, budget), sat_(budget), budget_(budget) {}

  // INTERNAL unless the lemmas rule out an algorithm for all these starts.
  absl::Status Confirm(absl::Span<const Atom> starts);

 private:
  void AddVariables();

  Formula formula_;
  Sat sat_;
  Budget& budget_;
  size_t variables_ = 0;
};

}  // namespace ringsynth::synth::general
