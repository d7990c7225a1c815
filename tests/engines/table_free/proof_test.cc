// Holds the code to the words of the rules, and the proof to brute force, on
// rings that the verifier cannot cover. For a longer campaign, each round of
// --gtest_repeat=N --gtest_shuffle draws other starts.
#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/weber.h"
#include "server/engines/table_free/table_free.h"
#include "tests/engines/table_free/literal_rules.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

using literal::Scene;
using literal::Stride;

constexpr Scheduler kSchedulers[] = {Scheduler::kFsync, Scheduler::kSsync,
                                     Scheduler::kAsync};

class Draw {
 public:
  int Below(int end) { return static_cast<int>(random_() % end); }

  // Mirrored about node 0, which is empty or holds a tower. Its walk passes or
  // just misses a periodic class, so Weber nodes lie all round the ring.
  Configuration Level(int most_pairs, int most_edges) {
    const int pairs = 2 + Below(most_pairs - 1);
    int period = 1 + Below(pairs + 1);
    while (2 * pairs % period != 0) ++period;
    std::vector<int> pattern(period / 2 + 1);
    for (int& edges : pattern) edges = 1 + Below(most_edges);
    std::vector<int> edges(pairs + 1);
    for (int i = 0; i <= pairs; ++i) {
      edges[i] = pattern[std::min(i % period, period - i % period)] +
                 (Below(pairs) == 0 ? 1 + Below(3) : 0);
    }
    const int back = Below(edges[1]);
    edges[1] -= back;
    std::vector<int> side = {(edges[0] + 1) / 2 + back};
    for (int i = 1; i < pairs; ++i) side.push_back(side.back() + edges[i]);
    const Ring ring{2 * pairs, 2 * side.back() + edges[pairs]};
    if (Below(4) == 0) side[0] = 0;
    Towers towers;
    for (const int node : side) {
      towers.push_back({node, 1});
      towers.push_back({ring.Wrap(-node), 1});
    }
    return {ring, towers};
  }

  // Up to two steps from such a class, at times with a robot more on node 0.
  Configuration NearLevel(int most_pairs, int most_edges) {
    const Configuration level = Level(most_pairs, most_edges);
    Ring ring = level.ring();
    Towers towers;
    for (const int node : level.Positions()) towers.push_back({node, 1});
    for (int steps = Below(3); steps > 0; --steps) {
      int& node =
          towers[Below(2) == 0 ? ring.robots - 1 : Below(ring.robots)].node;
      node = ring.Wrap(node + 1 - 2 * Below(2));
    }
    if (Below(8) == 0) {
      towers.push_back({0, 1});
      ++ring.robots;
    }
    return {ring, towers};
  }

 private:
  // The seed is 0 unless the tests are shuffled.
  std::mt19937 random_{static_cast<uint32_t>(
      GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed()
                              : 0)};
};

// Notes the rule that applies, or 0.
void ExpectTheLiteralMoves(const ConfigClass& of, std::set<int>& rules) {
  if (LostBySymmetry(of.symmetry())) return;
  SCOPED_TRACE(testing::PrintToString(of.rep().Gaps()));
  const Scene scene(of.rep());
  for (const Scheduler scheduler : kSchedulers) {
    const Choice choice =
        TableFree({of.rep().ring(), {scheduler}}).InClass(of).value();
    const auto verdict = literal::FirstRule(scene, scheduler);
    const int rule = verdict ? verdict->rule : 0;
    rules.insert(rule);
    ASSERT_EQ(choice.served(), verdict.has_value());
    ASSERT_TRUE((rule >= 1 && rule <= 4) || !scene.IsSafe());
    if (!verdict) continue;
    ASSERT_EQ(choice.cost, verdict->cost);
    for (int i = 0; i < of.rep().tower_count(); ++i)
      ASSERT_EQ(choice.decision[i],
                verdict->move_on[of.rep().towers()[i].node]);
  }
}

// This also holds the look ahead at a few places to a walk step by step.
TEST(TableFreeProof, TheCodeIsTheRules) {
  std::set<int> rules;
  for (const Ring ring : {Ring{2, 8}, {4, 11}, {5, 10}, {6, 11}, {6, 12}}) {
    ForEachClass(ring, [&](const ConfigClass& of) {
      ExpectTheLiteralMoves(of, rules);
      return !HasFailure();
    });
  }
  Draw draw;
  for (int round = 0; round < 3000 && !HasFailure(); ++round)
    ExpectTheLiteralMoves(ConfigClass::Of(draw.NearLevel(8, 9)), rules);
  EXPECT_EQ(rules, (std::set{0, 1, 2, 3, 4, 5, 6, 7, 8}));
}

TEST(TableFreeProof, TheLemmasHoldAStepAhead) {
  Draw draw;
  int plateaus = 0;
  int safe_towers = 0;
  for (int round = 0; round < 5000; ++round) {
    const Configuration start = draw.Level(8, 6);
    const Scene level(start);
    if (level.robots() < 6 || !level.IsLevel(0)) continue;
    SCOPED_TRACE(testing::PrintToString(start.Positions()));
    const int q = level.NextOccupied(0, 1);
    const Scene ahead = level.After({-q, 1});
    const Stride outward{q, 1};
    for (int x = q; 2 * x <= ahead.nodes(); ++x) {
      const bool approached = ahead.Wrap(-x - q) <= ahead.nodes() / 2;
      ASSERT_LE(ahead.Total(x) + !approached, ahead.Total(-x));
    }
    if (ahead.WeberNodes().size() == 1) {
      ASSERT_EQ(ahead.WeberNodes()[0], 0);
      ASSERT_GT(level.On(0), 1);
    } else if (ahead.HasTower()) {
      ASSERT_TRUE(ahead.IsRigid());
      ASSERT_EQ(ahead.Followers().size(), 1);
      if (!ahead.IsSafe()) continue;
      ++safe_towers;
      ASSERT_GT(ahead.Approached(outward), 0);
      ASSERT_TRUE(ahead.After(outward).IsSafe());
    } else if (ahead.Approached(outward) == 0) {
      ++plateaus;
      ASSERT_EQ(ahead.Plateau(), ahead.Wrap(1 - q));
      ASSERT_TRUE(ahead.After({q, -1}).IsSafe());
    }
  }
  EXPECT_GT(plateaus, 0);
  EXPECT_GT(safe_towers, 0);
}

// Every ASYNC run, until all that is pending leads to the only Weber node. From
// there the cost is plain, and the states would be too many.
class Runs {
 public:
  explicit Runs(Ring ring)
      : ring_(ring), strategy_({ring, {Scheduler::kAsync}}) {}

  Choice ChoiceIn(const Configuration& configuration) const {
    return strategy_.In(configuration).value();
  }

  // Empty if a run stalls, loops, or meets a class that is not covered.
  std::optional<int64_t> Worst(const Configuration& start) {
    Fleet fleet;
    for (const int node : start.Positions()) fleet.emplace_back(node, 0);
    return Worst(fleet);
  }

 private:
  using Fleet = std::vector<std::pair<int, int>>;  // Node and pending step.

  std::optional<int64_t> Worst(Fleet fleet) {
    std::ranges::sort(fleet);
    const auto [known, is_new] = worst_.try_emplace(fleet);
    if (is_new) known->second = Expand(fleet);
    return known->second;
  }

  std::optional<int64_t> Expand(const Fleet& fleet) {
    Towers towers;
    for (const auto& [node, pending] : fleet) towers.push_back({node, 1});
    const Configuration now(ring_, towers);
    if (const Weber weber = Weber::Of(now); weber.unique()) {
      const int goal = now.towers()[weber.towers[0]].node;
      for (const auto& [node, pending] : fleet) {
        const int left = ring_.Distance(ring_.Wrap(node + pending), goal);
        if (pending != 0 && left >= ring_.Distance(node, goal)) return {};
      }
      return weber.bound;
    }
    const Choice choice = ChoiceIn(now);
    if (!choice.served()) return {};
    std::optional<int64_t> worst;
    for (int i = 0, tower = 0; i < ring_.robots; ++i) {
      const auto [node, pending] = fleet[i];
      tower += now.towers()[tower].node != node;
      const Move move = choice.decision[tower];
      for (const int step : {1, -1}) {
        const bool looks =
            pending == 0 && (move == Move::kEither || move == Toward(step));
        if (!looks && pending != step) continue;
        Fleet next = fleet;
        next[i] = {looks ? node : ring_.Wrap(node + step), looks ? step : 0};
        const std::optional<int64_t> rest = Worst(std::move(next));
        if (!rest) return {};
        worst = std::max(worst.value_or(0), *rest + !looks);
      }
    }
    return worst;
  }

  Ring ring_;
  TableFree strategy_;
  std::map<Fleet, std::optional<int64_t>> worst_;
};

TEST(TableFreeProof, EveryRunOfALargeFleetKeepsToTheStatedCost) {
  Draw draw;
  int walks = 0;
  for (int round = 0; round < 6000; ++round) {
    const Configuration start =
        draw.NearLevel(round % 10 == 0 ? 30 : 8, round % 3 == 0 ? 40 : 4);
    Runs runs(start.ring());
    const Choice choice = runs.ChoiceIn(start);
    if (!choice.served()) continue;
    walks += !choice.optimal();
    ASSERT_EQ(runs.Worst(start), choice.cost)
        << testing::PrintToString(start.Gaps());
  }
  EXPECT_GT(walks, 100);
}

}  // namespace
}  // namespace ringsynth
