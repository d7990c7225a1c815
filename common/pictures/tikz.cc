#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/pictures/formats.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

// TeX has no longer length.
constexpr int kTallestTikz = 16'000;

std::string TikzPoint(Point point) {
  return absl::StrFormat("(%.1f,%.1f)", point.x, point.y);
}

class TikzWriter {
 public:
  std::string operator()(const Disc& disc) {
    return absl::StrFormat("%s %s circle[radius=%.2fpt];", Start(disc.paint),
                           TikzPoint(disc.centre), disc.radius);
  }

  std::string operator()(const Path& path) {
    std::string points;
    for (const Point& point : path.points) {
      absl::StrAppend(&points, points.empty() ? " " : " -- ", TikzPoint(point));
    }
    return absl::StrCat(Start(path.paint), points,
                        path.closed ? " -- cycle;" : ";");
  }

  // Scaled from 10 pt, a size that every font has.
  std::string operator()(const Label& label) {
    constexpr absl::string_view kAnchors[] = {"", ",anchor=base west",
                                              ",anchor=base east"};
    return absl::StrFormat(
        R"(\node[text=%s,scale=%.2f%s] at %s {%s%s};)", Use(label.ink),
        label.size / 10, kAnchors[static_cast<int>(label.anchor)],
        TikzPoint({label.at.x, label.baseline()}),
        label.bold ? R"(\bfseries{})" : "", EscapeTex(label.text));
  }

  std::string Definitions() const {
    std::string text;
    for (const Ink colour : used_) {
      absl::StrAppendFormat(&text, "\\definecolor{ring%1$s}{HTML}{%1$s}\n",
                            colour);
    }
    return text;
  }

 private:
  std::string Use(Ink colour) {
    if (colour.empty()) return "none";
    used_.insert(colour);
    return absl::StrCat("ring", colour);
  }

  std::string Start(const Paint& paint) {
    return absl::StrFormat(
        R"(\path[fill=%s,draw=%s,line width=%.2fpt%s])", Use(paint.fill),
        Use(paint.line), paint.width,
        paint.dashed ? ",dash pattern=on 1.5pt off 1pt" : "");
  }

  std::set<Ink> used_;
};

}  // namespace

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

absl::StatusOr<std::string> ToTikz(const Drawing& sheet) {
  if (sheet.height > kTallestTikz) {
    return BadInput("the picture is taller than TeX's limit of ", kTallestTikz,
                    "pt; choose fewer scenes, or a space-time diagram");
  }
  TikzWriter writer;
  std::string body;
  for (const Shape& shape : sheet.shapes)
    absl::StrAppend(&body, std::visit(writer, shape), "\n");
  return absl::StrFormat(R"(%% Needs \usepackage{tikz}.
\begin{tikzpicture}[x=1pt,y=-1pt,every node/.style={anchor=base,
  inner sep=0pt,font=\fontsize{10}{12}\sffamily}]
\useasboundingbox (0,0) rectangle %s;
%s%s\end{tikzpicture}%%
)",
                         TikzPoint({sheet.width, sheet.height}),
                         writer.Definitions(), body);
}

}  // namespace ringsynth::pictures
