#include "server/explain/arena.h"

#include <map>
#include <set>

#include "tests/explain/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

using WeightedClasses = std::set<std::pair<reference::Gaps, int>>;

TEST(Arena, IsTheReferenceArenaEdgeForEdge) {
  for (const Problem& problem : SmallGames()) {
    SCOPED_TRACE(problem.Key());
    const reference::Game game = ReferenceGame(problem);
    const Arena graph = Arena::Of(problem).value();
    std::vector<reference::Gaps> classes;
    std::map<int, reference::Gaps> owners;
    std::map<reference::Gaps, std::multiset<reference::Actions>> decisions;
    int next_id = 0;
    graph.ForEachVertex([&](const Arena::Vertex& vertex) {
      EXPECT_EQ(vertex.id, next_id++);
      const reference::Gaps gaps = vertex.rep.Gaps();
      if (vertex.decision == nullptr) {
        classes.push_back(gaps);
        for (const auto& edge : vertex.edges) owners[edge.to] = gaps;
        return true;
      }
      EXPECT_EQ(owners[vertex.id], gaps);
      const auto actions = ActionsOf(vertex.rep, *vertex.decision);
      decisions[gaps].insert(actions);
      WeightedClasses expected;
      for (const auto& [rep, weight] : Successors(game, gaps, actions)) {
        expected.emplace(rep, weight);
      }
      if (expected.empty()) expected.emplace(gaps, game.count_rounds ? 1 : 0);
      WeightedClasses found;
      for (const auto [to, cost] : vertex.edges) {
        found.emplace(classes.at(to), cost);
      }
      EXPECT_EQ(found, expected);
      return !HasFailure();
    });
    ASSERT_EQ(next_id, graph.vertices());
    ASSERT_EQ(classes, reference::PaperArena(game).classes());
    for (const reference::Gaps& gaps : classes) {
      const auto all = reference::AllDecisions(gaps);
      ASSERT_EQ(decisions[gaps], std::multiset(all.begin(), all.end()));
    }
  }
}

TEST(Arena, RefusesWhatIsTooLarge) {
  const auto too_large = [](const char* text) {
    return FailsWith(absl::StatusCode::kResourceExhausted, text);
  };
  EXPECT_THAT(Arena::Of({{1000, 1'000'000'000}}), too_large("100,000"));
  EXPECT_THAT(Arena::Of({{8, 14}}), too_large("2,500,000 outcomes"));
  EXPECT_THAT(Arena::Of({{1000, 3}, Scheduler::kSsync}),
              too_large("20,000 outcomes"));
}

}  // namespace
}  // namespace ringsynth::explain
