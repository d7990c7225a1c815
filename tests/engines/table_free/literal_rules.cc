#include "tests/engines/table_free/literal_rules.h"

namespace ringsynth::literal {
namespace {

using Strides = std::vector<Stride>;

Strides TowardOneNode(const Scene& scene) {
  Strides steps;
  for (int x = 0; x < scene.nodes(); ++x) {
    if (scene.On(x) == 0 || scene.WeberNodes()[0] == x) continue;
    steps.push_back({x, scene.Approached({x, 1}) > 0 ? 1 : -1});
  }
  return steps;
}

Strides EndsInward(const Scene& scene, int first) {
  const int last = scene.NextOccupied(first, 1);
  const Stride forward{first, 1};
  const Stride backward{last, -1};
  if (!scene.IsRigid()) return {forward, backward};
  if (scene.On(first) > 1) return {backward};
  if (scene.On(last) > 1) return {forward};
  const int wider = (first - scene.NextOccupied(first, -1)) -
                    (scene.NextOccupied(last, 1) - last);
  const bool even = (last - first) % 2 == 0;
  return {wider == 0 || (wider > 0) == even ? forward : backward};
}

// Of rule 4, or else of rule 5.
std::optional<Stride> FirstNarrowing(const Scene& scene, bool rule_4) {
  for (int x = 0; x < scene.nodes(); ++x) {
    if (rule_4 ? !scene.IsSingledOut(x) : scene.On(x) == 0) continue;
    for (const int direction : {1, -1}) {
      const int approached = scene.Approached({x, direction});
      bool good = approached > 0 && approached < std::ssize(scene.WeberNodes());
      for (int going = 1; good && going <= scene.On(x); ++going) {
        const Scene next = scene.After({x, direction}, going);
        good = rule_4 ? next.IsSafe() : next.IsTight();
      }
      if (good) return Stride{x, direction};
    }
  }
  return std::nullopt;
}

Verdict Give(const Scene& scene, int rule, int goal, const Strides& steps) {
  Verdict verdict{rule, scene.Total(goal),
                  std::vector<Move>(scene.nodes(), Move::kStay)};
  for (const auto [from, direction] : steps) {
    verdict.move_on[scene.Wrap(from)] =
        scene.HasMirror(2 * from) ? Move::kEither : Toward(direction);
  }
  return verdict;
}

std::optional<Verdict> ByRule7(const Scene& scene, Scheduler scheduler) {
  const int k = scene.robots();
  if (scheduler == Scheduler::kAsync ? k % 2 == 1 || k < 6 : k < 4)
    return std::nullopt;
  for (int x = 0; x < scene.nodes(); ++x) {
    if (scene.On(x) != 1) continue;
    for (int m = x + 1; m <= scene.NextOccupied(x, 1); ++m) {
      if (scene.IsLevel(m) && scene.WayIsClear(m, scheduler))
        return Give(scene, 7, m, {{x, 1}, {2 * m - x, -1}});
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Verdict> FirstRule(const Scene& scene, Scheduler scheduler) {
  const std::vector<int> weber = scene.WeberNodes();
  const auto at_bound = [&](int rule, const Strides& steps) {
    return Give(scene, rule, weber[0], steps);
  };
  if (weber.size() == 1) return at_bound(1, TowardOneNode(scene));
  if (const auto step = scene.StepOfRule2()) return at_bound(2, {*step});
  const std::optional<int> plateau = scene.Plateau();
  if (plateau && scene.PlateauCloses())
    return at_bound(3, EndsInward(scene, *plateau));
  const Strides followers = scene.HasTower() ? scene.Followers() : Strides{};
  if (const auto step = FirstNarrowing(scene, true); step && followers.empty())
    return at_bound(4, {*step});
  const bool async = scheduler == Scheduler::kAsync;
  if (!async && scene.IsRigid()) {
    if (const auto step = FirstNarrowing(scene, false))
      return at_bound(5, {*step});
  } else if (!async && plateau && scene.IsTight()) {
    return at_bound(6, EndsInward(scene, *plateau));
  }
  if (auto verdict = ByRule7(scene, scheduler)) return verdict;
  if (!async || followers.empty()) return std::nullopt;
  const auto [from, inward] = followers[0];
  return Give(scene, 8, scene.NextOccupied(from, inward), {followers[0]});
}

}  // namespace ringsynth::literal
