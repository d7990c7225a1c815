// The signs that rings, space-time diagrams and the legend share.
#pragma once

#include "absl/types/span.h"
#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// Just enough for two characters.
inline constexpr double kRobotRadius = 5.2;
inline constexpr double kArrowHead = 3.6;

// "r2", or with the light b "b2". From 100 on there is no room for the number.
std::string NameOf(const Robot& robot, int number);

// One robot with all that is true of any of these, and the first one's light.
Robot Merged(absl::Span<const Robot> robots);

void DrawRobot(Point at, const Robot& robot, const std::string& text,
               Drawing& drawing);

// The light that a robot changes to.
void DrawNewLight(Point at, Colour light, bool pending, Drawing& drawing);

// Its head runs from the end of `shaft` to `tip`.
void DrawArrow(std::vector<Point> shaft, Point tip, bool pending,
               Drawing& drawing);

// These two go behind a robot, and reach beyond it.
void DrawCrash(Point at, Drawing& drawing);
void DrawFault(Point at, Drawing& drawing);

void DrawNode(Point at, bool visited, Drawing& drawing);

inline constexpr Paint kVisitedLine = {.line = ink::kVisited, .width = 3};
inline constexpr Paint kEdgeLine = {.line = ink::kFaint, .width = 0.4};
inline constexpr Paint kWallLine = {.line = ink::kText, .width = 1.1};
inline constexpr Paint kWrapLine = {.line = ink::kFaint, .dashed = true};
inline constexpr Paint kAxisLine = {.line = ink::kFaint, .dashed = true};

}  // namespace ringsynth::pictures
