#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/pictures/pictures.h"
#include "client/pictures/sheet.h"

namespace ringsynth::pictures {
namespace {

// Three panels then fit the text width of LaTeX's article and of LNCS.
constexpr double kPoints = 0.475;

// Removes the first character of well-formed UTF-8.
uint32_t TakeCharacter(absl::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  uint32_t code = length == 1 ? lead : lead & (0xFFU >> (length + 1));
  for (const unsigned char byte : text.substr(1, length - 1)) {
    code = code << 6 | (byte & 0x3F);
  }
  text.remove_prefix(std::min(length, text.size()));
  return code;
}

// Only ASCII comes out, since pdflatex stops at a character that it lacks. The
// typewriter font has every ASCII sign at its own code in any encoding.
std::string EscapeTex(absl::string_view text) {
  std::string out;
  while (!text.empty()) {
    const uint32_t code = TakeCharacter(text);
    const char sign = static_cast<char>(code);
    if (code == 0xD7) {
      out += R"($\times$)";
    } else if (code >= 0x80) {
      absl::StrAppendFormat(&out, "U+%04X", code);
    } else if (absl::StrContains(R"(\{}$&#^_%~`"<>|)", sign)) {
      absl::StrAppendFormat(&out, R"(\texttt{\symbol{%d}})", code);
    } else {
      out += sign;
      if (sign == '-' || sign == '\'') out += "{}";  // No ligatures.
    }
  }
  return out;
}

std::string TikzInk(Ink ink) {
  return absl::StrCat(ink == Ink::kNone ? "" : "ring", ColourOf(ink).name);
}

std::string TikzPaint(const Paint& paint) {
  return absl::StrFormat(R"(\path[fill=%s,draw=%s,line width=%.2fpt%s])",
                         TikzInk(paint.fill), TikzInk(paint.line),
                         paint.width * kPoints,
                         paint.dashed ? ",dash pattern=on 1.5pt off 1pt" : "");
}

std::string TikzPoint(Point point) {
  return absl::StrFormat("(%.1f,%.1f)", point.x, point.y);
}

std::string TikzOf(const Disc& disc) {
  return absl::StrFormat("%s %s circle[radius=%.2fpt];", TikzPaint(disc.paint),
                         TikzPoint(disc.centre), disc.radius * kPoints);
}

std::string TikzOf(const Path& path) {
  std::string points;
  for (const Point& point : path.points) {
    absl::StrAppend(&points, points.empty() ? " " : " -- ", TikzPoint(point));
  }
  return absl::StrCat(TikzPaint(path.paint), points,
                      path.paint.fill == Ink::kNone ? ";" : " -- cycle;");
}

// Scaled from 10 pt, a size that every font has.
std::string TikzOf(const Label& label) {
  return absl::StrFormat(
      R"(\node[text=%s,scale=%.2f] at %s {%s%s};)", TikzInk(label.ink),
      label.size * kPoints / 10,
      TikzPoint({label.centre.x, label.centre.y + 0.36 * label.size}),
      label.bold ? R"(\bfseries{})" : "", EscapeTex(label.text));
}

}  // namespace

std::string ToTikz(const Storyboard& board) {
  const Drawing sheet = LayOutSheet(board, /*most_columns=*/3, /*most_rows=*/4);
  std::string text = absl::StrFormat(
      R"(%% Needs \usepackage{tikz}.
\begin{tikzpicture}[x=%1$gpt,y=-%1$gpt,every node/.style={anchor=base,
  inner sep=0pt,font=\fontsize{10}{12}\sffamily}]
\useasboundingbox (0,0) rectangle %2$s;
)",
      kPoints, TikzPoint({sheet.width, sheet.height}));
  for (const Colour& colour : kColours) {
    if (colour.hex.empty()) continue;
    absl::StrAppend(&text, R"(\definecolor{ring)", colour.name, "}{HTML}{",
                    colour.hex, "}\n");
  }
  for (const Shape& shape : sheet.shapes) {
    absl::StrAppend(&text,
                    std::visit([](const auto& s) { return TikzOf(s); }, shape),
                    "\n");
  }
  return text + "\\end{tikzpicture}\n";
}

}  // namespace ringsynth::pictures
