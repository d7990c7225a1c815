// The clauses that the search has relied on, each with its reason. All are true
// of every algorithm: what rests on a restricted family is not recorded.
#pragma once

#include <deque>
#include <vector>

#include "absl/types/span.h"
#include "common/base/budget.h"
#include "server/search/cdcl/atom.h"

namespace ringsynth::search {

// A lemma's place in its proof.
using LemmaId = uint32_t;

inline constexpr LemmaId kUnproved = 0;

struct Lemma {
  enum class Origin : uint8_t {
    kChoice,     // An observation has some action,
    kExclusion,  // and not two.
    kEdge,
    kCycle,    // A fair run that fails.
    kNeglect,  // One that never visits `node`.
    kDerived,
  };

  Origin origin;
  std::vector<Lit> clause;
  std::vector<EdgeId> edges;
  // If derived: were the clause false, each of these but the last would force a
  // literal, and the last would be false.
  std::vector<LemmaId> premises;
  int node = 0;
};

class Proof {
 public:
  explicit Proof(Budget& budget) : budget_(budget), lemmas_(1), checked_(1) {}

  LemmaId Add(Lemma lemma);
  const Lemma& operator[](LemmaId id) const { return lemmas_[id]; }

  // The goals and all that they rest on, ascending.
  std::vector<LemmaId> Support(absl::Span<const LemmaId> goals) const;

  // Retraces each derivation that the goal rests on, with none of the solver's
  // state. INTERNAL if one does not hold.
  absl::Status Check(LemmaId goal);

 private:
  bool Follows(const Lemma& lemma) const;

  Budget& budget_;
  std::deque<Lemma> lemmas_;
  std::vector<bool> checked_;
};

}  // namespace ringsynth::search
