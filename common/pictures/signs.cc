#include "common/pictures/signs.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "common/model/placement.h"

namespace ringsynth::pictures {
namespace {

// Pale and dark in turn, so that two lights differ in grey print too. The
// explorer has the same, in client/web/page/style/stage.css.
constexpr Ink kLightInks[kMaxColours] = {"FFE699", "1F5FA8", "BFE6F5",
                                         "7B3294", "CDEBB0", "7A4A12",
                                         "F8CCE0", "00605A"};

Ink InkOn(Colour light) { return light % 2 == 0 ? ink::kText : ink::kPaper; }

}  // namespace

std::string NameOf(const Robot& robot, int number) {
  const std::string letter = robot.light ? Letters({*robot.light}) : "r";
  if (number < 10) return absl::StrCat(letter, number);
  return robot.light || number >= 100 ? letter : absl::StrCat(number);
}

Robot Merged(absl::Span<const Robot> robots) {
  Robot merged = robots[0];
  for (const Robot& robot : robots) {
    if (robot.moves()) merged.move = robot.move;
    if (robot.waits()) merged.pending = robot.pending;
    merged.looks |= robot.looks;
    merged.crashed |= robot.crashed;
    merged.collides |= robot.collides;
  }
  return merged;
}

void DrawRobot(Point at, const Robot& robot, const std::string& text,
               Drawing& drawing) {
  if (robot.collides) DrawFault(at, drawing);
  if (robot.crashed) DrawCrash(at, drawing);
  if (robot.looks)
    drawing.Add(Disc{at, kRobotRadius + 1.6, {.line = ink::kText}});
  Paint paint = {ink::kRobot, ink::kRobot};
  Ink letters = ink::kPaper;
  if (robot.moves()) {
    paint = {ink::kMover, ink::kMover, 1};
  } else if (robot.waits()) {
    paint = {ink::kPaper, ink::kMover, 0.8};
    letters = ink::kMover;
  } else if (robot.crashed) {
    paint = {ink::kGuide, ink::kText};
    letters = ink::kText;
  }
  if (robot.light) {
    paint.fill = kLightInks[*robot.light];
    letters = InkOn(*robot.light);
  }
  drawing.Add(Disc{at, kRobotRadius, paint});
  if (!text.empty()) drawing.Add(Label{at, text, letters});
}

void DrawNewLight(Point at, Colour light, bool pending, Drawing& drawing) {
  constexpr double kHalf = 3.8;
  drawing.AddBox(
      {at.x - kHalf, at.y - kHalf}, {at.x + kHalf, at.y + kHalf},
      {pending ? ink::kPaper : kLightInks[light], ink::kText, 0.5, pending});
  drawing.Add(Label{at, Letters({light}), pending ? ink::kText : InkOn(light)});
}

void DrawArrow(std::vector<Point> shaft, Point tip, bool pending,
               Drawing& drawing) {
  const Point neck = shaft.back();
  const double scale = 1.5 / std::hypot(tip.x - neck.x, tip.y - neck.y);
  const Point wing = {(neck.y - tip.y) * scale, (tip.x - neck.x) * scale};
  drawing.Add(Path{std::move(shaft),
                   {.line = ink::kMover, .width = 0.9, .dashed = pending}});
  drawing.Add(Path{{tip,
                    {neck.x + wing.x, neck.y + wing.y},
                    {neck.x - wing.x, neck.y - wing.y}},
                   {pending ? ink::kPaper : ink::kMover, ink::kMover},
                   true});
}

void DrawCrash(Point at, Drawing& drawing) {
  constexpr double kArm = 6;
  for (const double rise : {kArm, -kArm}) {
    drawing.Add(Path{{{at.x - kArm, at.y - rise}, {at.x + kArm, at.y + rise}},
                     {.line = ink::kText, .width = 1.4}});
  }
}

void DrawFault(Point at, Drawing& drawing) {
  constexpr double kCorner = 8;
  drawing.Add(Path{{{at.x, at.y - kCorner},
                    {at.x + kCorner, at.y},
                    {at.x, at.y + kCorner},
                    {at.x - kCorner, at.y}},
                   {.line = ink::kFault, .width = 1.1},
                   true});
}

void DrawNode(Point at, bool visited, Drawing& drawing) {
  drawing.Add(Disc{at, 1.9,
                   visited ? Paint{ink::kLandmark, ink::kLandmark}
                           : Paint{ink::kPaper, ink::kFaint}});
}

}  // namespace ringsynth::pictures
