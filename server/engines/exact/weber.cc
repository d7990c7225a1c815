#include "server/engines/exact/weber.h"

#include <limits>

namespace ringsynth {

int64_t TotalDistance(const Configuration& configuration, int node) {
  int64_t total = 0;
  for (const Tower& tower : configuration.towers()) {
    total +=
        int64_t{tower.robots} * configuration.ring().Distance(tower.node, node);
  }
  return total;
}

Weber Weber::Of(const Configuration& configuration) {
  const Tower* const towers = configuration.towers().data();
  const int count = configuration.tower_count();
  const int64_t nodes = configuration.ring().nodes;

  // Unroll the ring. Seen from tower i, towers i to `far` - 1 are nearer going
  // forward ("ahead"), and the others going backward ("behind").
  int far = 0;
  int64_t ahead_robots = 0;
  int64_t ahead_sum = 0;
  int64_t behind_sum = 0;
  for (int i = 0; i < count; ++i) {
    behind_sum += towers[i].robots * (towers[i].node - nodes);
  }

  Weber weber{std::numeric_limits<int64_t>::max(), {}};
  for (int i = 0; i < count; ++i) {
    const int64_t here = towers[i].node;
    for (; far < i + count; ++far) {
      const Tower& tower = towers[far < count ? far : far - count];
      const int64_t there = tower.node + (far < count ? 0 : nodes);
      if (2 * (there - here) > nodes) break;
      ahead_robots += tower.robots;
      ahead_sum += tower.robots * there;
      behind_sum -= tower.robots * (there - nodes);
    }
    const int64_t behind_robots = configuration.ring().robots - ahead_robots;
    const int64_t total =
        ahead_sum - behind_sum + (behind_robots - ahead_robots) * here;
    if (total < weber.bound) {
      weber.bound = total;
      weber.towers.clear();
    }
    if (total == weber.bound) weber.towers.push_back(i);

    ahead_robots -= towers[i].robots;
    ahead_sum -= towers[i].robots * here;
    behind_sum += towers[i].robots * here;
  }
  return weber;
}

}  // namespace ringsynth
