#include "server/proof/cell.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/model/step.h"

namespace ringsynth::proof {
namespace {

// Each robot's step changes the gaps on both its sides.
void Advance(int robot, int way, Vector& shift) {
  shift[robot] -= way;
  shift[(robot == 0 ? shift.size() : robot) - 1] += way;
}

// The robot that leaves a tower takes the number at that end of it.
std::vector<Step> SingleSteps(const Cell& cell, const Ways& ways) {
  std::vector<Step> steps;
  int first = 0;
  for (const int size : cell.Towers()) {
    for (int robot = first; robot < first + size; ++robot) {
      if (robot > first && ways[robot] == ways[robot - 1]) continue;
      for (const uint8_t way : {kAhead, kBehind}) {
        if ((ways[robot] & way) == 0) continue;
        const int end = way == kAhead ? first + size - 1 : first;
        Step& step = steps.emplace_back(Vector(ways.size()), ways);
        step.left[robot] = ways[end];
        step.left[end] = 0;
        Advance(end, way == kAhead ? 1 : -1, step.shift);
      }
    }
    first += size;
  }
  return steps;
}

// How many robots leave a tower each way.
struct Split {
  int ahead = 0;
  int behind = 0;
};

// Two robots that swap places leave what they would by staying.
Step JointStep(const Cell& cell, const std::vector<int>& towers,
               std::vector<Split> splits) {
  const int robots = static_cast<int>(cell.moves.size());
  Step step{Vector(robots), Ways(robots)};
  for (int tower = 0, last = -1; tower < towers.size(); ++tower) {
    last += towers[tower];
    if (!cell.facts.Implies(Literal::AtMost(Unit(robots, last), 0))) continue;
    int& oncoming = splits[(tower + 1) % towers.size()].behind;
    const int pairs = std::min(splits[tower].ahead, oncoming);
    splits[tower].ahead -= pairs;
    oncoming -= pairs;
    step.swaps |= pairs > 0;
  }
  for (int tower = 0, first = 0; tower < towers.size(); ++tower) {
    for (int i = 0; i < splits[tower].behind; ++i) {
      Advance(first + i, -1, step.shift);
    }
    first += towers[tower];
    for (int i = 1; i <= splits[tower].ahead; ++i) {
      Advance(first - i, 1, step.shift);
    }
  }
  return step;
}

std::vector<Step> JointSteps(const Cell& cell, bool all_act) {
  const std::vector<int> towers = cell.Towers();
  std::vector<std::vector<Split>> choices = {{}};
  int first = 0;
  for (const int size : towers) {
    const uint8_t ways = cell.moves[first];
    first += size;
    std::vector<std::vector<Split>> longer;
    for (int ahead = 0; ahead <= ((ways & kAhead) != 0 ? size : 0); ++ahead) {
      const int most = (ways & kBehind) != 0 ? size - ahead : 0;
      for (int behind = 0; behind <= most; ++behind) {
        if (all_act && ways != 0 && ahead + behind < size) continue;
        for (const std::vector<Split>& choice : choices) {
          longer.emplace_back(choice).push_back({ahead, behind});
        }
      }
    }
    choices = std::move(longer);
  }
  std::vector<Step> steps;
  for (const std::vector<Split>& choice : choices) {
    if (std::ranges::any_of(
            choice, [](Split split) { return split.ahead + split.behind > 0; }))
      steps.push_back(JointStep(cell, towers, choice));
  }
  return steps;
}

}  // namespace

std::vector<int> Cell::Towers() const {
  const int robots = static_cast<int>(moves.size());
  std::vector<int> towers = {1};
  for (int gap = 0; gap + 1 < robots; ++gap) {
    if (facts.Implies(Literal::AtMost(Unit(robots, gap), -1))) {
      ++towers.back();
    } else {
      towers.push_back(1);
    }
  }
  return towers;
}

Ways Step::WaysIn(const Cell& cell, Reading reading) const {
  Ways ways = cell.moves;
  const int robots = static_cast<int>(ways.size());
  for (int i = 0; i < robots; ++i) {
    const uint8_t old = left[reading.Robot(i, robots)];
    const bool turned = reading.mirrored() && (old == kAhead || old == kBehind);
    ways[i] |= turned ? old ^ (kAhead | kBehind) : old;
  }
  uint8_t* first = ways.data();
  for (const int size : cell.Towers()) {
    std::sort(first, first + size);
    first += size;
  }
  return ways;
}

std::vector<Step> StepsFrom(const Cell& cell, const Ways& ways,
                            Scheduler scheduler) {
  return scheduler == Scheduler::kAsync ? SingleSteps(cell, ways)
                                        : JointSteps(cell, AllAct(scheduler));
}

ViewShape ViewShape::Of(const std::vector<int>& towers, const Sensor& sensor,
                        int tower, bool mirrored) {
  const int count = static_cast<int>(towers.size());
  std::vector<int> ends(count);
  std::partial_sum(towers.begin(), towers.end(), ends.begin());
  ViewShape sight;
  for (int i = 0; i < count; ++i) {
    const int next = (tower + (mirrored ? count - i : i)) % count;
    sight.counts.push_back(std::min(towers[next], sensor.CountsUpTo(i == 0)));
    sight.gaps.push_back(ends[mirrored ? (next + count - 1) % count : next] -
                         1);
  }
  return sight;
}

}  // namespace ringsynth::proof
