// The few shapes that SVG and TikZ both draw. The y axis points down.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "absl/strings/string_view.h"

namespace ringsynth::pictures {

enum class Ink { kNone, kPaper, kText, kFaint, kRobot, kMover, kWeber, kLoop };

struct Colour {
  absl::string_view name;
  absl::string_view hex;
};

// In the order of Ink. Movers differ from the rest in lightness and by their
// arrows too, so a picture survives grey print.
inline constexpr std::array<Colour, 8> kColours = {{{"none", ""},
                                                    {"paper", "FFFFFF"},
                                                    {"text", "1F2328"},
                                                    {"faint", "6E7781"},
                                                    {"robot", "1D3557"},
                                                    {"mover", "C8500A"},
                                                    {"weber", "00875F"},
                                                    {"loop", "F3EEFB"}}};

inline const Colour& ColourOf(Ink ink) {
  return kColours[static_cast<int>(ink)];
}

struct Point {
  double x;
  double y;
};

struct Paint {
  Ink fill = Ink::kNone;
  Ink line = Ink::kNone;
  double width = 1;
  bool dashed = false;
};

struct Disc {
  Point centre;
  double radius;
  Paint paint;
};

// Closed if it is filled.
struct Path {
  std::vector<Point> points;
  Paint paint;
};

struct Label {
  Point centre;
  std::string text;  // Printable, and not yet escaped.
  double size;
  Ink ink = Ink::kText;
  bool bold = false;
};

using Shape = std::variant<Disc, Path, Label>;

struct Drawing {
  double width;
  double height;
  std::vector<Shape> shapes;
};

}  // namespace ringsynth::pictures
