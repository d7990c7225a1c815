// Does one algorithm meet the demand from all of these starts?
#pragma once

#include <vector>

#include "server/synth/formula.h"
#include "server/synth/survey.h"

namespace ringsynth::synth {

struct Answer {
  enum class Kind { kYes, kNo, kOpen };

  Kind kind = Kind::kOpen;
  Candidate algorithm;          // If yes.
  std::vector<ClassId> blamed;  // If no: enough of the starts, in their order.
};

// How much of a guess's failure a search learns from.
enum class Sight { kWhole, kNearest };

// Guesses an algorithm, surveys it, and learns clauses from what fails. Only
// failing states enter the formula. What one question learns serves the next.
//
// For each new guess, every option outside the last one is banned. A refutation
// that leans on bans lifts those of least regret, so repairs stay local and
// cheap. The answer is no only when a refutation leans on none.
class Search {
 public:
  Search(StateSpace& space, Demand demand, Budget& budget,
         Sight sight = Sight::kWhole, Witness* witness = nullptr)
      : space_(space),
        demand_(demand),
        sight_(sight),
        budget_(budget),
        formula_(space, budget, witness) {}

  // The first guess is `from`. Open if it takes more than `allowance` of work.
  // Fails as the budget does.
  absl::StatusOr<Answer> Decide(absl::Span<const ClassId> starts,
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
  const Sight sight_;
  Budget& budget_;
  Formula formula_;
};

}  // namespace ringsynth::synth
