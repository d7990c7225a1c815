// Oracles with no SAT and none of the search; all but one know no SSYNC either.
#include <map>
#include <optional>
#include <set>

#include "common/model/classes.h"
#include "server/engines/exact/solver.h"
#include "server/engines/exact/weber.h"
#include "tests/engines/async/helpers.h"

namespace ringsynth::search::async {
namespace {

using Gaps = std::vector<int>;

std::vector<Configuration> AllClasses(Ring ring) {
  std::vector<Configuration> classes;
  RINGSYNTH_CHECK(ListClasses(ring, {}, {}, [&](const auto& rep) {
                    classes.push_back(rep);
                    return absl::OkStatus();
                  }).ok());
  return classes;
}

Gaps SmallerReading(const View& view) {
  return std::min(view.Gaps(), view.Mirrored().Gaps());
}

std::vector<Move> MovesIn(const Gaps& view) {
  if (std::equal(view.begin(), view.end(), view.rbegin()))
    return {Move::kStay, Move::kEither};
  return {Move::kStay, Move::kForward, Move::kBackward};
}

constexpr int64_t kFailure = INT64_MAX;
constexpr int64_t kUnbounded = kFailure - 1;

// For every algorithm there is, its worst cost from each class.
std::set<std::vector<int64_t>> WhatEachAlgorithmCosts(Ring ring) {
  const std::vector<Configuration> classes = AllClasses(ring);
  std::set<Gaps> views;
  for (const Configuration& rep : classes) {
    for (int tower = 0; tower < rep.tower_count(); ++tower) {
      views.insert(SmallerReading(View::Of(rep, tower)));
    }
  }
  std::set<std::vector<int64_t>> all;
  for (size_t number = 0;; ++number) {
    rules::ViewTable table(ring);
    size_t rest = number;
    for (const Gaps& view : views) {
      const std::vector<Move> moves = MovesIn(view);
      table.Set(Observation::OfView(ring, view),
                {{moves[rest % moves.size()]}});
      rest /= moves.size();
    }
    if (rest > 0) return all;
    check::StateGraph graph(ring, {Scheduler::kAsync}, table, {});
    std::vector<int64_t> costs;
    for (const Configuration& rep : classes) {
      const check::Id id = *graph.Explore(rep);
      costs.push_back(graph.Fails(id)
                          ? kFailure
                          : graph.WorstFrom(id).moves.value_or(kUnbounded));
    }
    all.insert(std::move(costs));
  }
}

// `wanted` has a bit for each class.
int64_t LeastWorst(const std::set<std::vector<int64_t>>& all, uint32_t wanted) {
  int64_t least = kFailure;
  for (const std::vector<int64_t>& costs : all) {
    int64_t worst = 0;
    for (size_t i = 0; i < costs.size(); ++i) {
      if (wanted >> i & 1) worst = std::max(worst, costs[i]);
    }
    least = std::min(least, worst);
  }
  return least;
}

TEST(BruteForce, AgreesOnEverySetOfStarts) {
  for (const Ring ring : {Ring{2, 3}, Ring{2, 4}, Ring{2, 7}, Ring{2, 8},
                          Ring{3, 3}, Ring{3, 4}, Ring{3, 5}, Ring{4, 3}}) {
    const std::vector<Configuration> classes = AllClasses(ring);
    const auto all = WhatEachAlgorithmCosts(ring);
    int64_t most = 0;
    for (uint32_t wanted = 1; wanted < 1U << classes.size(); ++wanted) {
      std::vector<Configuration> starts;
      for (size_t i = 0; i < classes.size(); ++i) {
        if (wanted >> i & 1) starts.push_back(classes[i]);
      }
      SCOPED_TRACE(absl::StrCat(From(starts).Key(), " set ", wanted));
      const int64_t least = LeastWorst(all, wanted);
      const Plan cheapest = *Synthesize(Minimized(From(starts)));
      EXPECT_EQ(Synthesize(From(starts))->impossible(), least == kFailure);
      EXPECT_EQ(cheapest.impossible(), least == kFailure);
      if (least == kFailure) continue;
      EXPECT_EQ(cheapest.totals().worst, least);
      EXPECT_EQ(cheapest.contents().worst_at_least, least);
      most = std::max<int64_t>(most, std::ssize(starts));
    }
    const Problem any{ring, Scheduler::kAsync};
    EXPECT_EQ(Synthesize(any)->totals().starts, most);
    EXPECT_EQ(Synthesize(Minimized(any))->totals().starts, most);
  }
}

// Covers all algorithms without listing them: a counterexample refutes every
// algorithm that makes the same moves in the views that it looks at.
class Exhaustion {
 public:
  explicit Exhaustion(const Configuration& start,
                      std::optional<int64_t> most_moves = std::nullopt,
                      const ClassTable* ssync = nullptr)
      : start_(start),
        most_moves_(most_moves),
        ssync_(ssync),
        table_(start.ring()),
        fixed_{{{start.ring().nodes - 1}, Move::kStay}} {}

  bool FindsAlgorithm() { return !Refutation().has_value(); }

 private:
  using Moves = std::map<Gaps, Move>;

  // Some of the fixed moves, with which no algorithm gathers. Empty if one
  // gathers with all of them.
  std::optional<Moves> Refutation() {
    std::optional<Moves> failing = Failure();
    if (!failing) return std::nullopt;
    const auto open = std::ranges::find_if(*failing, [&](const auto& move) {
      return !fixed_.contains(move.first);
    });
    if (open == failing->end()) return failing;

    const Gaps& view = open->first;
    std::optional<Moves> blamed = Moves();
    for (const Move move : MovesIn(view)) {
      fixed_[view] = move;
      table_.Set(Observation::OfView(table_.ring(), view), {{move}});
      std::optional<Moves> part = Refutation();
      if (!part || part->erase(view) == 0) {
        blamed = std::move(part);  // No other move in this view matters.
        break;
      }
      blamed->merge(*part);
    }
    fixed_.erase(view);
    table_.Set(Observation::OfView(table_.ring(), view), {});
    if (blamed) refuted_.insert(*blamed);
    return blamed;
  }

  // Moves of the table with which no algorithm gathers; empty if it gathers.
  std::optional<Moves> Failure() {
    for (const Moves& known : refuted_) {
      if (std::ranges::all_of(known, [&](const auto& move) {
            const auto found = fixed_.find(move.first);
            return found != fixed_.end() && found->second == move.second;
          })) {
        return known;
      }
    }
    if (std::optional<Moves> costly = Overrun()) return costly;
    const check::Report report = VerifyFrom(table_, {start_});
    if (!report.counterexample) return std::nullopt;
    Moves moves;
    for (const Gaps& view : ViewsIn(*report.counterexample)) {
      moves[view] = fixed_.contains(view) ? fixed_[view] : Move::kStay;
    }
    return moves;
  }

  static std::vector<Gaps> ViewsIn(const Run& run) {
    std::vector<Gaps> views;
    for (const Run::Step& step : run.steps) {
      const Run::Event& action = step.events.front();
      if (action.phase != Run::Event::Phase::kLook) continue;
      Towers seen;
      for (const int node : step.after.positions) {
        seen.push_back(
            {run.ring.Wrap(node - step.after.positions[action.robot]), 1});
      }
      views.push_back(SmallerReading(View::Of({run.ring, seen}, 0)));
    }
    return views;
  }

  // Each robot's node and pending move.
  using Fleet = std::vector<std::pair<int, int>>;

  int64_t Floor(const Fleet& fleet, const Configuration& seen) const {
    if (!ssync_ || std::ranges::any_of(fleet, &Fleet::value_type::second)) {
      return Weber::Of(seen).bound;
    }
    return ssync_->In(seen)->cost.value_or(kFailure);
  }

  // Whether some run from here takes more than `left` moves. If so, `moves`
  // gets those that it looks up until that is certain.
  bool Overruns(Fleet fleet, int64_t left,
                std::set<std::pair<Fleet, int64_t>>& tried, Moves& moves) {
    std::ranges::sort(fleet);
    if (!tried.emplace(fleet, left).second) return false;
    const Ring ring = table_.ring();
    for (size_t robot = 0; robot < fleet.size(); ++robot) {
      const auto [node, pending] = fleet[robot];
      Towers towers;
      for (const auto& other : fleet) {
        towers.push_back({ring.Wrap(other.first - node), 1});
      }
      const Configuration seen(ring, towers);
      if (robot == 0 && Floor(fleet, seen) > left) return true;
      Fleet next = fleet;
      if (pending != 0) {
        next[robot] = {ring.Wrap(node + pending), 0};
        if (Overruns(next, left - 1, tried, moves)) return true;
        continue;
      }
      const Gaps view = SmallerReading(View::Of(seen, 0));
      const Move move = fixed_.contains(view) ? fixed_[view] : Move::kStay;
      const int ahead = view == View::Of(seen, 0).Gaps() ? 1 : -1;
      for (const Move way : {Move::kForward, Move::kBackward}) {
        if (move != way && move != Move::kEither) continue;
        next[robot].second = way == Move::kForward ? ahead : -ahead;
        if (!Overruns(next, left, tried, moves)) continue;
        moves[view] = move;
        return true;
      }
    }
    return false;
  }

  std::optional<Moves> Overrun() {
    Fleet fleet;
    for (const int node : start_.Positions()) fleet.emplace_back(node, 0);
    std::set<std::pair<Fleet, int64_t>> tried;
    Moves moves;
    if (most_moves_ && Overruns(fleet, *most_moves_, tried, moves))
      return moves;
    return std::nullopt;
  }

  Configuration start_;
  std::optional<int64_t> most_moves_;
  const ClassTable* ssync_;  // If given, its costs end a hopeless run sooner.
  rules::ViewTable table_;   // Stays in every view that is not fixed.
  Moves fixed_;
  std::set<Moves> refuted_;
};

TEST(BruteForce, BacktrackingAgreesOnEverySingleStart) {
  for (const Ring ring : {Ring{3, 6}, Ring{4, 4}, Ring{4, 5}}) {
    for (const Configuration& start : AllClasses(ring)) {
      EXPECT_EQ(Synthesize(From({start}))->impossible(),
                !Exhaustion(start).FindsAlgorithm())
          << testing::PrintToString(start.Gaps());
    }
  }
}

void ExpectTheLeastCost(const Configuration& start, const Plan& plan,
                        const ClassTable* ssync = nullptr) {
  SCOPED_TRACE(testing::PrintToString(start.Gaps()));
  const int64_t least = plan.totals().worst.value_or(-1);
  EXPECT_EQ(plan.contents().worst_at_least, least);
  EXPECT_TRUE(Exhaustion(start, least, ssync).FindsAlgorithm());
  EXPECT_FALSE(Exhaustion(start, least - 1, ssync).FindsAlgorithm());
}

TEST(BruteForce, BacktrackingAgreesOnTheLeastCostOfEverySingleStart) {
  for (const Ring ring : {Ring{4, 5}, Ring{4, 6}, Ring{4, 7}, Ring{4, 8}}) {
    for (const Configuration& start : AllClasses(ring)) {
      const Plan plan = *Synthesize(Minimized(From({start})));
      if (!plan.impossible()) ExpectTheLeastCost(start, plan);
    }
  }
}

TEST(BruteForce, AgreesWhereAsyncCostsMoreThanSsync) {
  const Configuration start = WithGaps({1, 2, 1, 3});
  const Plan plan = *Synthesize(Minimized(From({start})));
  EXPECT_EQ(plan.In(start)->least_cost, 12);
  EXPECT_EQ(plan.In(start)->cost, 13);
  const SolvedGame ssync = *Solve({start.ring(), Scheduler::kSsync});
  ExpectTheLeastCost(start, plan, &ssync);
}

TEST(BruteForce, AgreesWhereOnlyAsyncLoses) {
  const Configuration row = WithGaps({0, 0, 0, 3});
  EXPECT_TRUE(Solve({row.ring(), Scheduler::kSsync})->In(row)->cost);
  EXPECT_FALSE(Exhaustion(row).FindsAlgorithm());
  EXPECT_TRUE(Synthesize(From({row}))->impossible());

  // Not for want of search: from another symmetric start, both find one.
  const Configuration spread = WithGaps({0, 1, 1, 1});
  EXPECT_TRUE(Exhaustion(spread).FindsAlgorithm());
  EXPECT_FALSE(Synthesize(From({spread}))->impossible());
}

}  // namespace
}  // namespace ringsynth::search::async
