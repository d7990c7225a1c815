#include "server/engines/async/frozen/search.h"

#include <algorithm>

namespace ringsynth::search::async {

absl::StatusOr<Trial> Search::Decide(absl::Span<const ClassId> starts,
                                     const Candidate& from, int64_t allowance) {
  const int64_t until =
      budget_.work() + std::min(allowance, INT64_MAX - budget_.work());
  Candidate candidate = from;
  while (true) {
    ASSIGN_OR_RETURN(
        const Survey survey,
        counterexamples_ == Counterexamples::kAll
            ? Survey::Of(space_, candidate, starts, demand_, budget_)
            : Survey::Nearest(space_, candidate, starts, demand_, budget_));
    if (survey.failing.empty()) return Trial{Result::kSat, candidate};
    RETURN_IF_ERROR(Learn(survey));

    Candidate allowed = candidate;
    Result result = Result::kUnknown;
    do {
      RETURN_IF_ERROR(budget_.Check());
      if (budget_.work() > until) return Trial{};
      result = formula_.sat().Solve(Assumptions(starts, allowed), until);
    } while (result == Result::kUnknown ||
             (result == Result::kUnsat && LiftBans(allowed)));

    if (result == Result::kUnsat) break;
    ReadModel(candidate);
  }
  Trial no{Result::kUnsat};
  for (const ClassId start : starts) {
    const Literal gathers = formula_.OfState(start);
    if (gathers != 0 && formula_.sat().InCore(gathers)) {
      no.core.push_back(start);
    }
  }
  // The clauses alone hold for the algorithm that never moves.
  RINGSYNTH_CHECK(!no.core.empty());
  return no;
}

absl::Status Search::Learn(const Survey& survey) {
  for (size_t i = 0; i < survey.failing.size(); ++i) {
    if (i % 256 == 255) RETURN_IF_ERROR(budget_.Check());
    formula_.Expand(survey.failing[i]);
  }
  for (size_t i = 0; i < survey.cycles.size(); ++i) {
    if (i % 256 == 255) RETURN_IF_ERROR(budget_.Check());
    formula_.Forbid(survey.cycles[i]);
  }
  return absl::OkStatus();
}

std::vector<Literal> Search::Assumptions(absl::Span<const ClassId> starts,
                                         const Candidate& allowed) const {
  std::vector<Literal> assumptions;
  for (const ClassId start : starts) {
    const Literal gathers = formula_.OfState(start);
    if (gathers != 0) assumptions.push_back(gathers);
  }
  for (const ClassId id : formula_.classes()) {
    for (const OptionId option : space_.catalog().OptionsIn(id)) {
      if (!allowed[option]) assumptions.push_back(-formula_.OfOption(option));
    }
  }
  return assumptions;
}

bool Search::LiftBans(Candidate& allowed) {
  const Catalog& catalog = space_.catalog();
  std::vector<OptionId> used;
  int least = Option::kRuinous;
  for (const ClassId id : formula_.classes()) {
    for (const OptionId option : catalog.OptionsIn(id)) {
      if (allowed[option] ||
          !formula_.sat().InCore(-formula_.OfOption(option))) {
        continue;
      }
      used.push_back(option);
      least = std::min(least, catalog.option(option).regret);
    }
  }
  for (const OptionId option : used) {
    if (catalog.option(option).regret == least) allowed[option] = true;
  }
  return !used.empty();
}

// Where no cycle is allowed, one moving view in a class is enough: leaving the
// others out only takes runs away, and makes no deadlock.
void Search::ReadModel(Candidate& candidate) {
  for (const ClassId id : formula_.classes()) {
    bool enough = false;
    for (const OptionId option : space_.catalog().OptionsIn(id)) {
      candidate[option] =
          !enough && formula_.sat().Holds(formula_.OfOption(option));
      enough |= candidate[option] && demand_ == Demand::kBounded;
    }
  }
}

}  // namespace ringsynth::search::async
