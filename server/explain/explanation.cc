#include "server/explain/explanation.h"

#include "common/base/status.h"
#include "common/model/tuple.h"
#include "server/engines/exact/local_search.h"
#include "server/engines/exact/tight.h"
#include "server/explain/decisions.h"

namespace ringsynth::explain {
namespace {

class Explainer {
 public:
  Explainer(const Configuration& configuration, ClassCosts& costs,
            size_t most_decisions, Choice choice)
      : configuration_(configuration),
        problem_(costs.problem()),
        costs_(costs),
        most_decisions_(most_decisions),
        result_{std::move(choice)} {}

  absl::StatusOr<Explanation> Run() && {
    const bool won = result_.choice.cost.has_value();
    if (won) result_.optimal.push_back(result_.choice.decision);
    if (configuration_.gathered()) return std::move(result_);

    // Needless moves cost no rounds, so there most optimal decisions are found
    // near the strategy's own.
    const Decision base = won && problem_.objective == Objective::kRounds
                              ? result_.choice.decision
                              : AllStay(configuration_);
    const bool finished = WalkDecisions(
        SharedViewsOf(configuration_), base, [&](const Decision& decision) {
          const Walk walk = won ? Weigh(decision) : Refute(decision);
          return failure_.ok() && !costs_.exhausted() ? walk : Walk::kStop;
        });
    RETURN_IF_ERROR(failure_);
    RETURN_IF_ERROR(costs_.status());
    if (!finished) result_.complete = false;
    return std::move(result_);
  }

 private:
  enum class Fit { kWithin, kUndecided, kBeyond, kBeyondItsBound };

  // Whether the robots can gather from `next` for `most` or less.
  Fit Judge(const Configuration& next, int64_t most) {
    if (LowerBound(problem_.objective, next) > most) {
      return Fit::kBeyondItsBound;
    }
    const auto cost = costs_.Of(next);
    if (cost.ok()) {
      return *cost && **cost <= most ? Fit::kWithin : Fit::kBeyond;
    }
    if (!IsUndecided(cost.status())) failure_ = cost.status();
    return Fit::kUndecided;
  }

  // The fit of the decision's worst outcome. One that is beyond `most`,
  // with the step's own cost, is left in `answer`.
  Fit JudgeOutcomes(const Decision& decision, int64_t most,
                    std::vector<Split>& answer) {
    Fit worst = Fit::kWithin;
    ForEachOutcome(configuration_, decision, problem_.model.scheduler,
                   [&](const Outcome& outcome) {
                     if (!failure_.ok() || !costs_.Spend(outcome.next)) {
                       worst = Fit::kUndecided;
                       return false;
                     }
                     const int step = StepCost(problem_.objective, outcome);
                     worst = std::max(worst, Judge(outcome.next, most - step));
                     if (worst < Fit::kBeyond) return true;
                     answer.assign(outcome.splits.begin(),
                                   outcome.splits.end());
                     return false;
                   });
    if (worst == Fit::kUndecided) result_.complete = false;
    return worst;
  }

  Walk Weigh(const Decision& decision) {
    if (decision == result_.choice.decision ||
        decision == AllStay(configuration_)) {
      return Walk::kGoOn;
    }
    std::vector<Split> unused;
    const Fit fit = JudgeOutcomes(decision, *result_.choice.cost, unused);
    if (fit == Fit::kWithin) {
      if (result_.optimal.size() == most_decisions_) return Walk::kStop;
      result_.optimal.push_back(decision);
      return Walk::kGoOn;
    }
    // Under SSYNC, more movers only add outcomes.
    if (!AllAct(problem_.model.scheduler)) return Walk::kPrune;
    // One more move costs 1, and lowers the Weber bound by 1 at most.
    return fit == Fit::kBeyondItsBound &&
                   problem_.objective == Objective::kMoves
               ? Walk::kPrune
               : Walk::kGoOn;
  }

  // Outcomes start with all robots acting, and all disoriented ones going the
  // same way. That keeps a losing symmetry, so the first is its answer.
  Walk Refute(const Decision& decision) {
    if (result_.refutations.size() == most_decisions_) return Walk::kStop;
    Refutation refutation{decision};
    const Fit fit = JudgeOutcomes(decision, INT64_MAX, refutation.answer);
    if (fit == Fit::kBeyond) {
      result_.refutations.push_back(std::move(refutation));
    } else if (fit == Fit::kWithin) {
      failure_ = absl::InternalError(
          absl::StrCat("the lost class ", BriefTuple(configuration_.Gaps()),
                       " has a winning decision; please report this"));
    }
    return Walk::kGoOn;
  }

  const Configuration& configuration_;
  const Problem problem_;
  ClassCosts& costs_;
  const size_t most_decisions_;
  Explanation result_;
  absl::Status failure_;
};

}  // namespace

absl::StatusOr<Explanation> ExplainGame(const Configuration& configuration,
                                        ClassCosts& costs,
                                        size_t most_decisions) {
  ASSIGN_OR_RETURN(Choice choice, costs.strategy().In(configuration));
  return Explainer(configuration, costs, most_decisions, std::move(choice))
      .Run();
}

absl::StatusOr<Explanation> Explain(const Problem& problem,
                                    const ClassTable& strategy,
                                    const Configuration& configuration,
                                    size_t most_decisions,
                                    const Limits& limits) {
  const Problem game = problem.Synchronous();
  const auto explain = [&](const ClassTable& optimal) {
    ClassCosts costs(game, optimal, ClassCosts::kDefaultWorkLimit, limits.stop);
    return ExplainGame(configuration, costs, most_decisions);
  };
  if (strategy.costs() == ClassTable::Costs::kLeast) return explain(strategy);

  // Stale moves leave no game to weigh decisions in. But what SSYNC's adversary
  // can do, ASYNC's can too, so its refutations hold.
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(configuration));
  Explanation explanation{.complete = configuration.gathered()};
  if (!choice.least_cost && choice.outlook == Outlook::kImpossible) {
    ASSIGN_OR_RETURN(explanation,
                     explain(LocalSearch(game, limits.work, limits.stop)));
  }
  if (choice.optimal()) explanation.optimal = {choice.decision};
  explanation.choice = choice;
  return explanation;
}

}  // namespace ringsynth::explain
