#include "server/explain/landmarks.h"

#include <algorithm>

#include "common/model/config_class.h"
#include "server/engines/exact/weber.h"

namespace ringsynth::explain {

std::vector<NodeRange> WeberNodes(const Configuration& configuration) {
  const Ring ring = configuration.ring();
  const Weber weber = Weber::Of(configuration);
  // Until the end, `last` counts on past node n - 1.
  std::vector<NodeRange> ranges;
  for (const int tower : weber.towers) {
    const int node = configuration.towers()[tower].node;
    // Total distance is concave up to the next tower, so if it is least one
    // node on, it is least all the way.
    const bool flat =
        TotalDistance(configuration, ring.Wrap(node + 1)) == weber.bound;
    const int last = flat ? node + configuration.EdgesAfter(tower) : node;
    if (ranges.empty() || ranges.back().last != node) {
      ranges.push_back({node, last});
    }
    ranges.back().last = last;
  }
  if (ranges.back().last - ring.nodes == ranges.front().first) {
    if (ranges.size() == 1) return {{0, ring.nodes - 1}};
    ranges.back().last = ranges.front().last;
    ranges.erase(ranges.begin());
  }
  ranges.back().last = ring.Wrap(ranges.back().last);
  return ranges;
}

std::optional<int> MirrorSum(const Configuration& configuration) {
  Frame frame;
  const ConfigClass of = ConfigClass::Of(configuration, &frame);
  const std::optional<int> twin = of.Twin(0);
  if (!twin) return std::nullopt;
  const Ring ring = configuration.ring();
  const int origin = configuration.towers()[frame.first_tower].node;
  const int offset = of.rep().towers()[*twin].node;
  return ring.Wrap(origin +
                   ring.Wrap(origin + (frame.mirrored ? -offset : offset)));
}

}  // namespace ringsynth::explain
