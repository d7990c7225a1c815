// The few shapes that SVG and TikZ both draw. Lengths are in TeX's points, and
// the y axis points down.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "absl/strings/string_view.h"

namespace ringsynth::pictures {

// As hex digits; empty for none.
using Ink = absl::string_view;

// Nothing is told by its ink alone, so a picture survives grey print.
namespace ink {
inline constexpr Ink kPaper = "FFFFFF";
inline constexpr Ink kText = "1F2328";
inline constexpr Ink kFaint = "656D76";
inline constexpr Ink kGuide = "D0D7DE";
inline constexpr Ink kRobot = "1D3557";
inline constexpr Ink kMover = "C8500A";
inline constexpr Ink kLandmark = "00875F";
inline constexpr Ink kVisited = "8FD3B6";
inline constexpr Ink kFault = "C4001A";
inline constexpr Ink kLoop = "F3EEFB";
}  // namespace ink

// The size of all labels but the title. It is a little over 7 of PDF's points,
// which are longer than TeX's.
inline constexpr double kTextSize = 7.1;

struct Point {
  double x;
  double y;
};

struct Paint {
  Ink fill;
  Ink line;
  double width = 0.5;
  bool dashed = false;
};

struct Disc {
  Point centre;
  double radius;
  Paint paint;
};

struct Path {
  std::vector<Point> points;
  Paint paint;
  bool closed = false;
};

struct Label {
  enum class Anchor { kMiddle, kStart, kEnd };

  // Not every renderer can centre a line, so the formats place its baseline.
  double baseline() const { return at.y + 0.35 * size; }

  Point at;
  std::string text;  // Printable, and not yet escaped.
  Ink ink = ink::kText;
  Anchor anchor = Anchor::kMiddle;
  bool bold = false;
  double size = kTextSize;
};

using Shape = std::variant<Disc, Path, Label>;

struct Drawing {
  void Add(Shape shape) { shapes.push_back(std::move(shape)); }

  void AddBox(Point from, Point to, Paint paint) {
    Add(Path{{from, {to.x, from.y}, to, {from.x, to.y}}, paint, true});
  }

  double width;
  double height;
  std::vector<Shape> shapes;
};

}  // namespace ringsynth::pictures
