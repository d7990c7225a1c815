#include "common/pictures/tower.h"

#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/model/placement.h"
#include "common/pictures/signs.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {

double DrawTower(const Stack& stack, absl::FunctionRef<Point(double)> at,
                 Drawing& drawing) {
  constexpr size_t kMostStacked = 3;
  double end = -kRobotRadius;
  const auto take = [&](double length) {
    end += length;
    return at(end - length / 2);
  };
  // Each new light follows its robot.
  const auto add = [&](absl::Span<const Robot> robots,
                       const std::string& text) {
    DrawRobot(take(2 * kRobotRadius), Merged(robots), text, drawing);
    if (robots[0].collides) end += 3;
    std::set<std::pair<bool, Colour>> changes;
    for (const Robot& robot : robots) {
      if (robot.new_light) changes.emplace(false, *robot.new_light);
      if (robot.pending_light) changes.emplace(true, *robot.pending_light);
    }
    for (const auto& [pending, light] : changes)
      DrawNewLight(take(10), light, pending, drawing);
  };
  if (stack.robots.size() <= kMostStacked) {
    for (size_t i = 0; i < stack.robots.size(); ++i)
      add({&stack.robots[i], 1}, NameOf(stack.robots[i], stack.numbers[i]));
    return end;
  }
  std::map<std::optional<Colour>, std::vector<Robot>> by_light;
  for (const Robot& robot : stack.robots)
    by_light[robot.light].push_back(robot);
  for (const auto& [light, robots] : by_light)
    add(robots, light ? Letters({*light}) : "");
  const std::string count = absl::StrCat("×", stack.robots.size());
  drawing.Add(Label{take(TextWidth(count) + 3), count});
  return end;
}

std::string TowerText(const Stack& stack) {
  if (!stack.robots[0].light) return absl::StrCat("×", stack.robots.size());
  std::map<Colour, int> counts;
  for (const Robot& robot : stack.robots) ++counts[robot.light.value_or(0)];
  std::string text;
  for (const auto& [light, count] : counts) {
    text += stack.robots.size() <= 3 ? std::string(count, Letter(light))
                                     : absl::StrCat(count, Letters({light}));
  }
  return text;
}

void DrawTowerBox(const Stack& stack, Point at, Drawing& drawing) {
  const std::string text = TowerText(stack);
  const double half = TextWidth(text) / 2 + 0.5;
  drawing.AddBox({at.x - half, at.y - 4.5}, {at.x + half, at.y + 4.5},
                 {ink::kPaper, ink::kRobot, 0.8});
  drawing.Add(Label{at, text});
}

}  // namespace ringsynth::pictures
