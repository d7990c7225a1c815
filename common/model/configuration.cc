#include "common/model/configuration.h"

#include <algorithm>
#include <numeric>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/tuple.h"

namespace ringsynth {
namespace {

int64_t Sum(absl::Span<const int> values) {
  return std::accumulate(values.begin(), values.end(), int64_t{0});
}

absl::Status CheckOnePerRobot(Ring ring, absl::Span<const int> tuple,
                              absl::string_view noun) {
  if (tuple.size() == ring.robots) return absl::OkStatus();
  return BadInput(BriefTuple(tuple), " has ", Counted(tuple.size(), noun),
                  "; k = ", ring.robots, " needs ", ring.robots);
}

}  // namespace

absl::Status CheckOneTurn(Ring ring, absl::Span<const int> gaps) {
  for (const int gap : gaps) {
    if (gap < -1) {
      return BadInput(BriefTuple(gaps), " has the gap ", gap,
                      "; the least is -1, for two robots on one node");
    }
  }
  const int64_t needed = ring.nodes - std::ssize(gaps);
  if (Sum(gaps) != needed) {
    return BadInput(BriefTuple(gaps), " sums to ", Sum(gaps),
                    "; on n = ", ring.nodes, " nodes, ",
                    Counted(gaps.size(), "gap"), " must sum to ", needed);
  }
  return absl::OkStatus();
}

Configuration LayOut(Ring ring, absl::Span<const int> gaps) {
  Towers towers = {{0, ring.robots - static_cast<int>(gaps.size()) + 1}};
  towers.reserve(std::min<size_t>(gaps.size(), ring.nodes));
  int node = 0;
  for (const int gap : gaps.first(gaps.size() - 1)) {
    node += gap + 1;
    if (node == ring.nodes) {
      ++towers.front().robots;
    } else if (gap == -1) {
      ++towers.back().robots;
    } else {
      towers.push_back({node, 1});
    }
  }
  return {ring, std::move(towers)};
}

absl::StatusOr<Configuration> Configuration::FromGaps(
    Ring ring, absl::Span<const int> gaps) {
  RETURN_IF_ERROR(CheckOnePerRobot(ring, gaps, "gap"));
  RETURN_IF_ERROR(CheckOneTurn(ring, gaps));
  return LayOut(ring, gaps);
}

absl::StatusOr<Configuration> Configuration::FromPositions(
    Ring ring, absl::Span<const int> positions) {
  RETURN_IF_ERROR(CheckOnePerRobot(ring, positions, "position"));
  Towers towers;
  for (const int node : positions) {
    if (node < 0 || node >= ring.nodes) {
      return BadInput(BriefTuple(positions), " has the node ", node,
                      "; nodes go from 0 to ", ring.nodes - 1);
    }
    towers.push_back({node, 1});
  }
  return Configuration(ring, std::move(towers));
}

absl::StatusOr<Configuration> Configuration::FromOccupancy(
    Ring ring, absl::Span<const int> occupancy) {
  if (occupancy.size() != ring.nodes) {
    return BadInput(BriefTuple(occupancy), " has ",
                    Counted(occupancy.size(), "count"), "; n = ", ring.nodes,
                    " needs one for each node");
  }
  if (const int least = std::ranges::min(occupancy); least < 0) {
    return BadInput(BriefTuple(occupancy), " has the count ", least,
                    "; a node holds 0 robots or more");
  }
  if (Sum(occupancy) != ring.robots) {
    return BadInput(BriefTuple(occupancy), " counts ",
                    Counted(Sum(occupancy), "robot"),
                    "; it must count k = ", ring.robots);
  }
  Towers towers;
  for (int node = 0; node < ring.nodes; ++node) {
    if (occupancy[node] > 0) towers.push_back({node, occupancy[node]});
  }
  return Configuration(ring, std::move(towers));
}

Configuration::Configuration(Ring ring, Towers towers)
    : ring_(ring), towers_(std::move(towers)) {
  if (std::ranges::adjacent_find(towers_, std::greater_equal(), &Tower::node) ==
      towers_.end()) {
    return;
  }
  std::ranges::sort(towers_, {}, &Tower::node);
  size_t last = 0;
  for (size_t i = 1; i < towers_.size(); ++i) {
    if (towers_[i].node == towers_[last].node) {
      towers_[last].robots += towers_[i].robots;
    } else {
      towers_[++last] = towers_[i];
    }
  }
  towers_.resize(last + 1);
}

std::vector<int> Configuration::Gaps() const {
  std::vector<int> gaps;
  gaps.reserve(ring_.robots);
  for (int i = 0; i < tower_count(); ++i) {
    gaps.insert(gaps.end(), towers_[i].robots - 1, -1);
    gaps.push_back(EdgesAfter(i) - 1);
  }
  return gaps;
}

std::vector<int> Configuration::Positions() const {
  std::vector<int> positions;
  positions.reserve(ring_.robots);
  for (const Tower& tower : towers_) {
    positions.insert(positions.end(), tower.robots, tower.node);
  }
  return positions;
}

}  // namespace ringsynth
