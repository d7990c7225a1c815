// Oracles that know only the verifier: no SAT, no SSYNC, none of the search.
#include <bit>
#include <map>
#include <optional>
#include <set>

#include "server/check/starts.h"
#include "server/gathering/solver.h"
#include "tests/synth/helpers.h"

namespace ringsynth::synth {
namespace {

using Gaps = std::vector<int>;

std::vector<Configuration> AllClasses(Ring ring) {
  std::vector<Configuration> classes;
  RINGSYNTH_CHECK(check::ForEachClass(ring, {}, {}, [&](const auto& rep) {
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

// For every algorithm there is, the classes it gathers from, one bit each.
std::set<uint32_t> WhatEachAlgorithmServes(Ring ring) {
  const std::vector<Configuration> classes = AllClasses(ring);
  std::set<Gaps> views;
  for (const Configuration& rep : classes) {
    for (int tower = 0; tower < rep.tower_count(); ++tower) {
      views.insert(SmallerReading(View::Of(rep, tower)));
    }
  }
  std::set<uint32_t> served;
  for (size_t number = 0;; ++number) {
    rules::ViewTable table(ring);
    size_t rest = number;
    for (const Gaps& view : views) {
      const std::vector<Move> moves = MovesIn(view);
      table.Set(Observation::OfView(ring, view),
                {{moves[rest % moves.size()]}});
      rest /= moves.size();
    }
    if (rest > 0) return served;
    check::StateGraph graph(ring, {Scheduler::kAsync}, table, {});
    uint32_t bits = 0;
    for (size_t i = 0; i < classes.size(); ++i) {
      if (!graph.Fails(*graph.Explore(classes[i]))) bits |= 1 << i;
    }
    served.insert(bits);
  }
}

TEST(BruteForce, AgreesOnEverySetOfStarts) {
  for (const Ring ring : {Ring{2, 3}, Ring{2, 4}, Ring{2, 7}, Ring{2, 8},
                          Ring{3, 3}, Ring{3, 4}, Ring{3, 5}, Ring{4, 3}}) {
    const std::vector<Configuration> classes = AllClasses(ring);
    const std::set<uint32_t> served = WhatEachAlgorithmServes(ring);
    for (uint32_t wanted = 1; wanted < 1U << classes.size(); ++wanted) {
      std::vector<Configuration> starts;
      for (size_t i = 0; i < classes.size(); ++i) {
        if (wanted >> i & 1) starts.push_back(classes[i]);
      }
      const bool possible = std::ranges::any_of(
          served, [&](uint32_t bits) { return (bits & wanted) == wanted; });
      EXPECT_EQ(Synthesize(From(starts))->impossible(), !possible)
          << From(starts).Key() << " set " << wanted;
    }
    int most = 0;
    for (const uint32_t bits : served)
      most = std::max(most, std::popcount(bits));
    EXPECT_EQ(Synthesize({ring, Scheduler::kAsync})->costs().starts, most);
  }
}

// Covers all algorithms without listing them: a counterexample refutes every
// algorithm that makes the same moves in the views that it looks at.
class Exhaustion {
 public:
  explicit Exhaustion(const Configuration& start)
      : start_(start),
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

  Configuration start_;
  rules::ViewTable table_;  // Stays in every view that is not fixed.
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
}  // namespace ringsynth::synth
