#include "server/engines/async/repair.h"

#include <algorithm>
#include <tuple>

#include "server/engines/exact/weber.h"
#include "server/search/start_selection.h"

namespace ringsynth::search::async {

namespace {

// Added to the regret of a move that does not go to the one Weber node.
constexpr int kPriceOfLeavingTheWeberNode = 1000;

}  // namespace

Repair::Repair(StateSpace& space, Budget& budget)
    : space_(space),
      catalog_(space.catalog()),
      budget_(budget),
      formula_(space, budget),
      proved_(space, catalog_.Favourites(), budget) {
  for (ClassId id = 0; id < catalog_.size(); ++id) {
    one_weber_node_.push_back(Weber::Of(catalog_.At(id).rep()).unique());
  }
}

absl::StatusOr<Trial> Repair::Decide(
    absl::Span<const ClassId> starts, int bound, int64_t work_limit,
    absl::FunctionRef<void(size_t)> on_served) {
  Candidate best = proved_.algorithm();
  size_t most = 0;
  int64_t since = budget_.work();
  while (true) {
    ASSIGN_OR_RETURN(const size_t served, CountServed(starts, bound));
    if (served == starts.size()) {
      return Trial{Result::kSat, proved_.algorithm()};
    }
    if (served > most) {
      best = proved_.algorithm();
      most = served;
      since = budget_.work();
      on_served(served);
    }
    ASSIGN_OR_RETURN(Trial guess, Guess(starts, bound, since + work_limit));
    if (guess.result == Result::kSat) {
      proved_.ChangeTo(guess.algorithm);
      continue;
    }
    proved_.ChangeTo(best);
    if (guess.result == Result::kUnknown) guess.core = {starts[most]};
    return guess;
  }
}

absl::StatusOr<size_t> Repair::CountServed(absl::Span<const ClassId> starts,
                                           int bound) {
  for (size_t i = 0; i < starts.size(); ++i) {
    ASSIGN_OR_RETURN(const bool is_settled, Settle(starts[i]));
    if (is_settled && proved_.WorstFrom(starts[i]) <= bound) continue;
    if (is_settled) RETURN_IF_ERROR(LearnExcess(starts[i], bound));
    formula_.Offer(starts[i]);
    return i;
  }
  return starts.size();
}

absl::StatusOr<bool> Repair::Settle(ClassId start) {
  budget_.Spend(1);
  if (proved_.WorstFrom(start)) return true;
  const auto known = [&](StateId id) {
    if (proved_.WorstFrom(id)) return Known::kMeetsDemand;
    return formula_.RulesOut(id, kAnyCost) ? Known::kFails : Known::kNothing;
  };
  ASSIGN_OR_RETURN(const Survey survey,
                   Survey::Nearest(space_, proved_.algorithm(), {start},
                                   Demand::kBounded, budget_, known));
  for (const StateId id : survey.failing) {
    RETURN_IF_ERROR(budget_.Poll());
    Learn(id, kAnyCost);
  }
  for (const Cycle& cycle : survey.cycles) formula_.Forbid(cycle);
  if (survey.failing.empty()) proved_.Add(start);
  return survey.failing.empty();
}

void Repair::Learn(StateId id, int bound) {
  if (formula_.RulesOut(id, bound)) return;
  const ClassId of = space_.ClassOf(id);
  formula_.Offer(of);
  // Other moves are rarely needed there; each is tied once it is tried.
  const bool only_taken = one_weber_node_[of];
  for (int number = 0; number < space_.turn_count(); ++number) {
    const Turn turn = StateSpace::TurnAt(number);
    if (only_taken ? space_.Allows(proved_.algorithm(), id, turn)
                   : space_.Exists(id, turn)) {
      formula_.Tie(id, bound, turn);
    }
  }
}

// Follows the runs that cost too much, with the fewest moves left that any of
// them has in each state.
absl::Status Repair::LearnExcess(ClassId start, int bound) {
  // Every turn leads to a later key: a move lowers the worst cost, and a look
  // that does not adds a pending move.
  std::map<std::tuple<int, int, StateId>, int> ahead;
  const auto reach = [&](StateId id, int left) {
    const int worst = proved_.WorstFrom(id).value_or(0);
    if (worst <= left || formula_.RulesOut(id, left)) return;
    const auto pending = static_cast<int>(
        std::ranges::count_if(space_.RobotsOf(id), &Robot::pending));
    int& least = ahead.try_emplace({-worst, pending, id}, left).first->second;
    least = std::min(least, left);
  };
  for (reach(start, bound); !ahead.empty(); ahead.erase(ahead.begin())) {
    RETURN_IF_ERROR(budget_.Poll());
    const StateId id = std::get<2>(ahead.begin()->first);
    const int left = ahead.begin()->second;
    Learn(id, left);
    space_.ForEachTurn(proved_.algorithm(), id, [&](Turn turn, StateId to) {
      reach(to, left - space_.CostOf(id, turn));
    });
  }
  return absl::OkStatus();
}

absl::StatusOr<Trial> Repair::Guess(absl::Span<const ClassId> starts, int bound,
                                    int64_t until) {
  StartIds asked;
  std::vector<Literal> claims;
  for (const ClassId start : starts) {
    if (start != kGatheredClass &&
        formula_.OfOption(catalog_.OptionsIn(start).front()) != 0) {
      asked.push_back(start);
      claims.push_back(formula_.Within(start, bound));
    }
  }
  std::vector<OptionId> banned;
  for (const ClassId id : formula_.offered()) {
    for (const OptionId option : catalog_.OptionsIn(id)) {
      if (!proved_.algorithm()[option]) banned.push_back(option);
    }
  }
  Result result = Result::kUnknown;
  do {
    RETURN_IF_ERROR(budget_.Check());
    if (budget_.work() > until) return Trial{};
    std::vector<Literal> assumptions = claims;
    for (const OptionId option : banned) {
      assumptions.push_back(-formula_.OfOption(option));
    }
    result = formula_.sat().Solve(assumptions, until);
  } while (result == Result::kUnknown ||
           (result == Result::kUnsat && LiftBans(banned)));
  if (result == Result::kSat) {
    return Trial{Result::kSat, Model()};
  }
  Trial no{Result::kUnsat};
  for (size_t i = 0; i < asked.size(); ++i) {
    if (formula_.sat().InCore(claims[i])) no.core.push_back(asked[i]);
  }
  RINGSYNTH_CHECK(!no.core.empty());
  return no;
}

bool Repair::LiftBans(std::vector<OptionId>& banned) {
  const auto price = [&](OptionId id) {
    const Option& option = catalog_.option(id);
    const bool leaves = one_weber_node_[option.of] && option.regret > 0;
    return int64_t{option.regret} + (leaves ? kPriceOfLeavingTheWeberNode : 0);
  };
  const auto is_used = [&](OptionId id) {
    return formula_.sat().InCore(-formula_.OfOption(id));
  };
  int64_t least = INT64_MAX;
  for (const OptionId id : banned) {
    if (is_used(id)) least = std::min(least, price(id));
  }
  const auto lifted = std::ranges::stable_partition(
      banned, [&](OptionId id) { return price(id) != least || !is_used(id); });
  banned.erase(lifted.begin(), lifted.end());
  return least != INT64_MAX;
}

Candidate Repair::Model() {
  Candidate candidate = proved_.algorithm();
  const auto holds = [&](OptionId id) {
    return formula_.sat().Holds(formula_.OfOption(id));
  };
  for (const ClassId id : formula_.offered()) {
    const auto options = catalog_.OptionsIn(id);
    auto taken = std::ranges::find_if(options, [&](OptionId option) {
      return candidate[option] && holds(option);
    });
    if (taken == options.end()) taken = std::ranges::find_if(options, holds);
    for (const OptionId option : options) {
      candidate[option] = taken != options.end() && option == *taken;
    }
  }
  return candidate;
}

}  // namespace ringsynth::search::async
