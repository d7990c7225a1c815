#include "common/pictures/svg.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"

namespace ringsynth::pictures {
namespace {

std::string SvgInk(Ink colour) {
  return colour.empty() ? "none" : absl::StrCat("#", colour);
}

std::string SvgPaint(const Paint& paint) {
  std::string text = absl::StrFormat(R"(fill="%s")", SvgInk(paint.fill));
  if (!paint.line.empty()) {
    absl::StrAppendFormat(&text, R"( stroke="%s" stroke-width="%g")",
                          SvgInk(paint.line), paint.width);
  }
  return paint.dashed ? text + R"( stroke-dasharray="1.5 1")" : text;
}

std::string SvgOf(const Disc& disc) {
  return absl::StrFormat(R"(<circle cx="%.1f" cy="%.1f" r="%.1f" %s/>)",
                         disc.centre.x, disc.centre.y, disc.radius,
                         SvgPaint(disc.paint));
}

std::string SvgOf(const Path& path) {
  std::string points;
  for (const Point& point : path.points) {
    absl::StrAppendFormat(&points, "%c%.1f %.1f", points.empty() ? 'M' : 'L',
                          point.x, point.y);
  }
  return absl::StrFormat(R"(<path d="%s%s" %s/>)", points,
                         path.closed ? "Z" : "", SvgPaint(path.paint));
}

std::string SvgOf(const Label& label) {
  constexpr absl::string_view kAnchors[] = {"", R"( text-anchor="start")",
                                            R"( text-anchor="end")"};
  return absl::StrFormat(
      R"(<text x="%.1f" y="%.1f" font-size="%.1f" fill="%s"%s%s>%s</text>)",
      label.at.x, label.baseline(), label.size, SvgInk(label.ink),
      kAnchors[static_cast<int>(label.anchor)],
      label.bold ? R"( font-weight="bold")" : "", EscapeMarkup(label.text));
}

}  // namespace

std::string EscapeMarkup(absl::string_view text) {
  // XML has no way to write the last two.
  return absl::StrReplaceAll(text, {{"&", "&amp;"},
                                    {"<", "&lt;"},
                                    {">", "&gt;"},
                                    {"\xef\xbf\xbe", "\ufffd"},
                                    {"\xef\xbf\xbf", "\ufffd"}});
}

std::string SvgElement(const Drawing& drawing, absl::string_view title,
                       bool for_print) {
  const auto length = [&](double points) {
    return for_print ? absl::StrFormat("%.2fmm", points * 25.4 / 72.27)
                     : absl::StrFormat("%.0f", 1.8 * points);
  };
  std::string text = absl::StrFormat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="%5$s" height="%6$s" )"
      R"(viewBox="0 0 %1$.1f %2$.1f" role="img" text-anchor="middle" )"
      R"(font-family="Helvetica, Arial, sans-serif">)"
      "\n<title>%3$s</title>\n"
      R"(<rect width="%1$.1f" height="%2$.1f" rx="4" fill="%4$s"/>)"
      "\n",
      drawing.width, drawing.height, EscapeMarkup(title), SvgInk(ink::kPaper),
      length(drawing.width), length(drawing.height));
  for (const Shape& shape : drawing.shapes) {
    absl::StrAppend(
        &text, std::visit([](const auto& s) { return SvgOf(s); }, shape), "\n");
  }
  return text + "</svg>\n";
}

}  // namespace ringsynth::pictures
