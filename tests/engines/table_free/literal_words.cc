#include <algorithm>
#include <climits>

#include "tests/engines/table_free/literal_rules.h"

namespace ringsynth::literal {

Scene::Scene(const Configuration& configuration)
    : robots_on_(configuration.ring().nodes),
      robots_(configuration.ring().robots) {
  for (const Tower& tower : configuration.towers())
    robots_on_[tower.node] = tower.robots;
}

// Not wrapped, so that the difference to `node` is the way there.
int Scene::NextOccupied(int node, int direction) const {
  node += direction;
  while (On(node) == 0) node += direction;
  return node;
}

Scene Scene::After(Stride step, int robots) const {
  Scene next = *this;
  next.robots_on_[Wrap(step.from)] -= robots;
  next.robots_on_[Wrap(step.from + step.direction)] += robots;
  return next;
}

int Scene::Distance(int a, int b) const {
  return std::min(Wrap(a - b), Wrap(b - a));
}

int64_t Scene::Total(int node) const {
  int64_t total = 0;
  for (int x = 0; x < nodes(); ++x) {
    if (robots_on_[x] > 0) total += int64_t{robots_on_[x]} * Distance(x, node);
  }
  return total;
}

std::vector<int> Scene::WeberNodes() const {
  std::vector<int> least;
  int64_t bound = INT64_MAX;
  for (int x = 0; x < nodes(); ++x) {
    const int64_t total = Total(x);
    if (total < bound) least.clear();
    bound = std::min(bound, total);
    if (total == bound) least.push_back(x);
  }
  return least;
}

int Scene::Approached(Stride step) const {
  return static_cast<int>(std::ranges::count_if(WeberNodes(), [&](int x) {
    return Distance(step.from + step.direction, x) < Distance(step.from, x);
  }));
}

bool Scene::HasTower() const { return std::ranges::max(robots_on_) > 1; }

bool Scene::HasMirror(int sum) const {
  for (int x = 0; x < nodes(); ++x) {
    if (robots_on_[x] > 0 && robots_on_[x] != On(sum - x)) return false;
  }
  return true;
}

bool Scene::IsPeriodic() const {
  for (int turn = 1; turn < nodes(); ++turn) {
    int x = 0;
    while (x < nodes() && On(x) == On(x + turn)) ++x;
    if (x == nodes()) return true;
  }
  return false;
}

bool Scene::IsRigid() const {
  for (int sum = 0; sum < nodes(); ++sum) {
    if (HasMirror(sum)) return false;
  }
  return !IsPeriodic();
}

bool Scene::IsSingledOut(int node) const {
  return On(node) == 1 && (IsRigid() || (HasMirror(2 * node) && !IsPeriodic()));
}

std::optional<int> Scene::Plateau() const {
  const std::vector<int> weber = WeberNodes();
  for (const int first : weber) {
    const int length = NextOccupied(first, 1) - first;
    const auto inside = [&](int x) { return Wrap(x - first) <= length; };
    if (On(first) > 0 && 2 * length < nodes() &&
        std::ssize(weber) == length + 1 && std::ranges::all_of(weber, inside)) {
      return first;
    }
  }
  return std::nullopt;
}

bool Scene::PlateauCloses() const {
  const std::optional<int> first = Plateau();
  if (!first) return false;
  const int last = NextOccupied(*first, 1);
  const int lone = (On(*first) == 1) + (On(last) == 1);
  return lone == 1 ||
         (lone == 2 && robots_ > 2 && ((last - *first) % 2 == 0 || IsRigid()));
}

bool Scene::TowersPrecedeWeberNodes() const {
  const std::vector<int> weber = WeberNodes();
  for (int origin = 0; origin < nodes(); ++origin) {
    if (On(origin) < 2) continue;  // The row may as well start on a tower.
    for (const int direction : {1, -1}) {
      const auto place = [&](int x) { return Wrap((x - origin) * direction); };
      int last_tower = 0;
      for (int x = 0; x < nodes(); ++x) {
        if (On(x) > 1) last_tower = std::max(last_tower, place(x));
      }
      const auto fits = [&](int x) {
        return last_tower <= place(x) && place(x) < nodes() / 2;
      };
      if (std::ranges::all_of(weber, fits)) return true;
    }
  }
  return false;
}

bool Scene::IsSafe() const {
  for (int x = 0; x < nodes() && !HasTower(); ++x) {
    if (IsSingledOut(x)) return true;
  }
  return WeberNodes().size() == 1 || PlateauCloses() ||
         TowersPrecedeWeberNodes();
}

bool Scene::IsTight() const {
  if (IsRigid() || WeberNodes().size() == 1) return true;
  const std::optional<int> first = Plateau();
  if (!first) return false;
  const int last = NextOccupied(*first, 1);
  return (last - *first) % 2 == 0 && On(*first) + On(last) < robots_;
}

bool Scene::IsLevel(int m) const {
  if (On(m) == 1 || !HasMirror(2 * m)) return false;
  for (int x = m + 1; x < m + nodes(); ++x) {
    if (On(x) > (2 * (x - m) == nodes() ? 0 : 1)) return false;
  }
  return nodes() % 2 == 1 || Total(m) <= Total(m + nodes() / 2);
}

std::vector<Stride> Scene::Followers() const {
  std::vector<Stride> followers;
  if (robots_ % 2 == 1 || robots_ < 6) return followers;
  for (int leader = 0; leader < nodes(); ++leader) {
    if (On(leader) == 0) continue;
    for (const int back : {1, -1}) {
      const Scene before = After({leader, back});
      const int from = leader + back;
      for (int m = leader; before.NextOccupied(m, back) == from; m -= back) {
        if (before.IsLevel(m)) followers.push_back({Wrap(2 * m - from), back});
      }
    }
  }
  return followers;
}

std::optional<Stride> Scene::StepOfRule2() const {
  const std::vector<Stride> followers = Followers();
  if (followers.size() != 1 || !IsRigid()) return std::nullopt;
  for (const int sign : {1, -1}) {
    const Stride step{followers[0].from, sign * followers[0].direction};
    if (Approached(step) > 0 && After(step).IsSafe()) return step;
  }
  return std::nullopt;
}

bool Scene::WayIsClear(int m, Scheduler scheduler) const {
  for (Scene level = *this; level.On(m) == 0;) {
    if (level.IsPeriodic()) return false;
    const Scene halfway = level.After({level.NextOccupied(m, -1), 1});
    const bool goes_on =
        scheduler == Scheduler::kFsync ||
        (scheduler == Scheduler::kSsync ? halfway.IsSafe()
                                        : halfway.StepOfRule2().has_value());
    if (!goes_on && !level.IsSafe()) return false;
    level = halfway.After({level.NextOccupied(m, 1), -1});
  }
  return true;
}

}  // namespace ringsynth::literal
