#include "common/pictures/legend.h"

#include <functional>

#include "absl/strings/str_cat.h"
#include "common/model/placement.h"
#include "common/pictures/panel.h"
#include "common/pictures/signs.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

constexpr double kEntryHeight = 16;
constexpr double kEntryGap = 9;

struct Entry {
  double width() const { return sign_width + 3 + TextWidth(meaning); }

  std::string meaning;
  std::function<void(Point, Drawing&)> draw;
  double sign_width = 13;
};

Entry RobotEntry(std::string meaning, Robot robot, std::string text = "") {
  return {std::move(meaning),
          [robot, text = std::move(text)](Point at, Drawing& drawing) {
            DrawRobot(at, robot, text, drawing);
          }};
}

Entry TextEntry(std::string meaning, const std::string& text,
                Ink colour = ink::kText) {
  return {
      std::move(meaning),
      [=](Point at, Drawing& drawing) { drawing.Add(Label{at, text, colour}); },
      TextWidth(text)};
}

Entry LineEntry(std::string meaning, Paint paint) {
  return {std::move(meaning), [=](Point at, Drawing& drawing) {
            drawing.Add(Path{{{at.x - 6, at.y}, {at.x + 6, at.y}}, paint});
          }};
}

Entry MoveEntry(std::string meaning, bool pending) {
  return {std::move(meaning), [=](Point at, Drawing& drawing) {
            DrawArrow({{at.x - 6, at.y}, {at.x + 6 - kArrowHead, at.y}},
                      {at.x + 6, at.y}, pending, drawing);
          }};
}

// The first robot of the board for which `field` is set, if any.
const Robot* FirstWith(const Storyboard& board,
                       std::optional<Colour> Robot::* field) {
  for (const Scene& scene : board.scenes) {
    for (const Robot& robot : scene.robots) {
      if (robot.*field) return &robot;
    }
  }
  return nullptr;
}

void ListRingSigns(const Storyboard& board, std::vector<Entry>& entries) {
  if (board.Shows(&Robot::moves)) entries.push_back(MoveEntry("move", false));
  if (board.Shows(&Robot::waits))
    entries.push_back(MoveEntry("pending move", true));
  for (const bool pending : {false, true}) {
    const auto field = pending ? &Robot::pending_light : &Robot::new_light;
    const Robot* const robot = FirstWith(board, field);
    if (robot == nullptr) continue;
    entries.push_back({pending ? "pending light" : "new light",
                       [pending, light = (robot->*field).value_or(0)](
                           Point at, Drawing& drawing) {
                         DrawNewLight(at, light, pending, drawing);
                       },
                       9});
  }
  if (board.graph.kind() == Graph::Kind::kTorus) {
    entries.push_back(LineEntry("joins the opposite side", kWrapLine));
  } else if (board.graph.is_lattice()) {
    entries.push_back(LineEntry("wall", kWallLine));
  }
  if (board.graph.patch(1).in_plane)
    entries.push_back(
        TextEntry("row label + column label", "node =", ink::kFaint));
  if (WritesGaps(board))
    entries.push_back(TextEntry("empty nodes", "12", ink::kFaint));
  if (board.mirror_sum) entries.push_back(LineEntry("axis", kAxisLine));
  if (!board.weber_nodes.empty()) {
    entries.push_back({"Weber node", [](Point at, Drawing& drawing) {
                         drawing.Add(Disc{at, 5, {ink::kLandmark}});
                         DrawNode(at, false, drawing);
                       }});
  }
}

std::vector<Entry> Entries(const Storyboard& board, Detail detail) {
  std::vector<Entry> entries;
  const Robot plain = {.light = board.scenes[0].robots[0].light};
  if (detail.robots) {
    entries.push_back(RobotEntry(
        plain.light ? "r0 with light " + Letters({*plain.light}) : "robot",
        plain, NameOf(plain, 0)));
  } else {
    entries.push_back(LineEntry("robot", {.line = ink::kRobot, .width = 1}));
  }
  if (detail.rings) {
    ListRingSigns(board, entries);
  } else {
    entries.push_back(LineEntry("move", {.line = ink::kMover, .width = 1}));
    if (detail.robots && board.Shows(&Robot::waits)) {
      entries.push_back(RobotEntry(
          "pending move", {.pending = Move::kForward, .light = plain.light}));
    }
  }
  if (detail.robots && board.Shows(&Robot::looks))
    entries.push_back(
        RobotEntry("look", {.looks = true, .light = plain.light}));
  if (board.Shows(&Robot::crashed)) {
    entries.push_back(
        RobotEntry("crashed", {.crashed = true, .light = plain.light}));
  }
  if (board.tracks_visits()) {
    entries.push_back({"visited", [](Point at, Drawing& drawing) {
                         LineEntry("", kVisitedLine).draw(at, drawing);
                         DrawNode(at, true, drawing);
                       }});
  }
  if (board.Shows(&Robot::collides) || board.scenes.back().missed)
    entries.push_back({board.fault, DrawFault, 17});
  if (board.scenes.back().in_loop) {
    entries.push_back({"loop", [](Point at, Drawing& drawing) {
                         drawing.AddBox({at.x - 6, at.y - 4.5},
                                        {at.x + 6, at.y + 4.5},
                                        {ink::kLoop, ink::kGuide});
                       }});
  }
  if (detail.captions && board.Shows(&Robot::directed)) {
    entries.push_back(TextEntry("adversary's choice", "*"));
  }
  return entries;
}

}  // namespace

void AddLegend(const Storyboard& board, Detail detail, Drawing& drawing) {
  const std::vector<Entry> entries = Entries(board, detail);
  for (size_t first = 0, end = 0; first < entries.size(); first = end) {
    double used = entries[end++].width();
    while (end < entries.size() &&
           used + kEntryGap + entries[end].width() <= drawing.width - 4) {
      used += kEntryGap + entries[end++].width();
    }
    double left = std::max(0.0, (drawing.width - used) / 2);
    const double y = drawing.height + kEntryHeight / 2;
    for (size_t i = first; i < end; ++i) {
      const Entry& entry = entries[i];
      entry.draw({left + entry.sign_width / 2, y}, drawing);
      drawing.Add(Label{{left + entry.sign_width + 3, y},
                        entry.meaning,
                        ink::kFaint,
                        Label::Anchor::kStart});
      left += entry.width() + kEntryGap;
    }
    drawing.height += kEntryHeight;
  }
}

}  // namespace ringsynth::pictures
