// Does one algorithm meet the demand from all of these starts?
#pragma once

#include <vector>

#include "server/engines/async/frozen/formula.h"
#include "server/engines/async/frozen/survey.h"

namespace ringsynth::search::async {

struct Trial {
  Result result = Result::kUnknown;
  Candidate algorithm;  // If satisfiable.
  StartIds core;        // If not: enough of the starts, in their order.
};

// Which of a candidate's failures a search learns from.
enum class Counterexamples { kAll, kNearest };

// CEGAR: it guesses an algorithm, surveys it, and learns clauses from what
// fails. Only failing states enter the formula. What one question learns serves
// the next.
//
// For each new guess, every option outside the last one is banned. A refutation
// that leans on bans lifts those of least regret, so repairs stay local and
// cheap. The answer is no only when a refutation leans on none.
class Search {
 public:
  Search(StateSpace& space, Demand demand, Budget& budget,
         Counterexamples counterexamples = Counterexamples::kAll,
         Witness* witness = nullptr)
      : space_(space),
        demand_(demand),
        counterexamples_(counterexamples),
        budget_(budget),
        formula_(space, budget, witness) {}

  // The first guess is `from`. Open if it takes more than `allowance` of work.
  // Fails as the budget does.
  absl::StatusOr<Trial> Decide(absl::Span<const ClassId> starts,
                               const Candidate& from, int64_t allowance);

  const Formula& formula() const { return formula_; }

 private:
  absl::Status Learn(const Survey& survey);
  std::vector<Literal> Assumptions(absl::Span<const ClassId> starts,
                                   const Candidate& allowed) const;
  // False if the refutation used no ban.
  bool LiftBans(Candidate& allowed);
  void ReadModel(Candidate& candidate);

  StateSpace& space_;
  const Demand demand_;
  const Counterexamples counterexamples_;
  Budget& budget_;
  Formula formula_;
};

}  // namespace ringsynth::search::async
