#include "server/learn/regions.h"

#include <algorithm>
#include <climits>
#include <optional>

#include "common/model/view.h"
#include "server/engines/exact/weber.h"

namespace ringsynth::learn {
namespace {

// The one tower that is taller than all others, or else the only Weber node.
std::optional<int> Landmark(const Configuration& rep) {
  const Towers& towers = rep.towers();
  const auto* tallest = std::ranges::max_element(towers, {}, &Tower::robots);
  if (std::ranges::count(towers, tallest->robots, &Tower::robots) == 1) {
    return static_cast<int>(tallest - towers.begin());
  }
  const Weber weber = Weber::Of(rep);
  return weber.unique() ? std::optional(weber.towers[0]) : std::nullopt;
}

// The neighbours of a landmark walk to it. Without one, a step is promising if
// it lowers the Weber bound.
bool IsPromising(const Configuration& rep, int tower, bool backward) {
  if (const std::optional<int> landmark = Landmark(rep)) {
    return *landmark == (backward ? rep.Previous(tower) : rep.Next(tower));
  }
  Towers after = rep.towers();
  after[tower].node = rep.ring().Wrap(after[tower].node + (backward ? -1 : 1));
  return Weber::Of(Configuration(rep.ring(), after)).bound <
         Weber::Of(rep).bound;
}

// How much the gaps differ from their closest mirror image. Only axes through a
// gap count: a robot on an axis can break the symmetry by itself.
int Asymmetry(const std::vector<int>& gaps) {
  int least = INT_MAX;
  for (size_t axis = 0; axis < 2 * gaps.size(); axis += 2) {
    int sum = 0;
    for (size_t i = 0; i < gaps.size(); ++i) {
      sum += std::abs(gaps[i] - gaps[(axis + gaps.size() - i) % gaps.size()]);
    }
    least = std::min(least, sum);
  }
  return least;
}

// Above any asymmetry that matters: towers are doubted last.
constexpr int kConfidenceInATower = 1000;

}  // namespace

Regions::Regions(int robots, int depth) : by_length_(robots + 1) {
  for (int length = 2; length <= robots; ++length) {
    Words& words = by_length_[length];
    words.atoms = RegionAtoms(robots, length, depth);
    words.holds.resize(words.atoms.size());
  }
}

RegionId Regions::Locate(std::vector<int> reading, bool favoured,
                         int confidence) {
  Words& words = by_length_[reading.size()];
  Cube cube{static_cast<int>(reading.size()), Bits(words.atoms.size())};
  for (size_t i = 0; i < words.atoms.size(); ++i) {
    if (words.atoms[i].Holds(reading)) cube.atoms.Add(i);
  }
  const auto [found, is_new] = region_ids_.try_emplace(cube, size());
  const RegionId id = found->second;
  if (!is_new) return id;

  if (id % 64 == 0) {
    for (Words& any : by_length_) {
      any.regions.Grow(id + 1);
      for (Bits& holds : any.holds) holds.Grow(id + 1);
    }
  }
  words.regions.Add(id);
  cube.atoms.ForEach([&](size_t i) { words.holds[i].Add(id); });
  regions_.push_back({.cube = std::move(cube),
                      .sample = std::move(reading),
                      .favoured = favoured,
                      .confidence = confidence});
  return id;
}

Regions::Seen Regions::Add(const ConfigClass& of, bool lost) {
  const Configuration& rep = of.rep();
  std::vector<std::vector<int>> readings;
  std::vector<int> favourite;
  for (int i = 0; i < 2 * rep.tower_count(); ++i) {
    const View view = View::Of(rep, i / 2);
    const bool backward = i % 2 == 1;
    readings.push_back((backward ? view.Mirrored() : view).Gaps());
    if (!lost && (favourite.empty() || readings[i] < favourite) &&
        IsPromising(rep, i / 2, backward)) {
      favourite = readings[i];
    }
  }
  const int confidence = rep.tower_count() < rep.ring().robots
                             ? kConfidenceInATower
                             : Asymmetry(rep.Gaps());
  Seen seen;
  for (const std::vector<int>& reading : readings) {
    seen.readings.push_back(Locate(reading, reading == favourite, confidence));
  }
  for (size_t i = 0; i < readings.size(); ++i) {
    regions_[seen.readings[i]].reverse = seen.readings[i ^ 1];
  }

  Menu menu = seen.readings;
  std::ranges::sort(menu);
  menu.erase(std::unique(menu.begin(), menu.end()), menu.end());
  const auto [found, is_new] = menu_ids_.try_emplace(menu, menus_.size());
  seen.menu = found->second;
  if (is_new) {
    for (const RegionId id : menu) regions_[id].menus.push_back(seen.menu);
    menus_.push_back(std::move(menu));
  }
  return seen;
}

bool Regions::Serves(const Bits& moving, MenuId menu) const {
  return std::ranges::any_of(menus_[menu],
                             [&](RegionId id) { return moving.Has(id); });
}

Bits Regions::Extent(const Cube& cube) const {
  const Words& words = by_length_[cube.length];
  Bits extent = words.regions;
  cube.atoms.ForEach([&](size_t i) { extent &= words.holds[i]; });
  return extent;
}

Guard Regions::GuardOf(const Cube& cube) const {
  Guard guard;
  cube.atoms.ForEach(
      [&](size_t i) { guard.push_back(by_length_[cube.length].atoms[i]); });
  return guard;
}

}  // namespace ringsynth::learn
