#include "server/explain/landmarks.h"

#include <map>
#include <set>

#include "tests/explain/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

std::multiset<int> WeberNodesByTrial(Ring ring, const Fleet& fleet) {
  std::map<int, std::multiset<int>> by_total;
  for (int node = 0; node < ring.nodes; ++node) {
    int total = 0;
    for (const int at : fleet.positions()) total += ring.Distance(at, node);
    by_total[total].insert(node);
  }
  return by_total.begin()->second;
}

TEST(Landmarks, WeberNodesAreAllTheNearestInTheFewestRanges) {
  for (const Problem& problem : SmallGames()) {
    const Ring ring = problem.ring;
    for (const Fleet& fleet : MemberOfEachClass(ring)) {
      const std::multiset<int> expected = WeberNodesByTrial(ring, fleet);
      std::multiset<int> listed;
      for (const auto [first, last] : WeberNodes(fleet.configuration())) {
        const int length = ring.Wrap(last - first) + 1;
        for (int i = 0; i < length; ++i) listed.insert(ring.Wrap(first + i));
        ASSERT_TRUE(length == ring.nodes ||
                    !expected.contains(ring.Wrap(last + 1)));
      }
      ASSERT_EQ(listed, expected) << testing::PrintToString(fleet.positions());
    }
  }
}

TEST(Landmarks, TheAxisIsTheOnlyMirror) {
  for (const Problem& problem : SmallGames()) {
    const Ring ring = problem.ring;
    for (const Fleet& fleet : MemberOfEachClass(ring)) {
      std::vector<int> mirrors;
      for (int sum = 0; sum < ring.nodes; ++sum) {
        std::vector<int> image = fleet.positions();
        for (int& node : image) node = ring.Wrap(sum - node);
        if (Fleet(ring, image).configuration() == fleet.configuration()) {
          mirrors.push_back(sum);
        }
      }
      ASSERT_EQ(MirrorSum(fleet.configuration()).value_or(-1),
                mirrors.size() == 1 ? mirrors[0] : -1);
    }
  }
}

}  // namespace
}  // namespace ringsynth::explain
