#include "client/pictures/svg.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "client/pictures/pictures.h"
#include "client/pictures/sheet.h"

namespace ringsynth::pictures {
namespace {

std::string SvgInk(Ink ink) {
  return ink == Ink::kNone ? "none" : absl::StrCat("#", ColourOf(ink).hex);
}

std::string SvgPaint(const Paint& paint) {
  std::string text = absl::StrFormat(R"(fill="%s")", SvgInk(paint.fill));
  if (paint.line != Ink::kNone) {
    absl::StrAppendFormat(&text, R"( stroke="%s" stroke-width="%g")",
                          SvgInk(paint.line), paint.width);
  }
  return paint.dashed ? text + R"( stroke-dasharray="3 2")" : text;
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
                         path.paint.fill == Ink::kNone ? "" : "Z",
                         SvgPaint(path.paint));
}

// Not every renderer knows dominant-baseline, so the baseline is set here.
std::string SvgOf(const Label& label) {
  return absl::StrFormat(
      R"(<text x="%.1f" y="%.1f" font-size="%.1f" fill="%s"%s>%s</text>)",
      label.centre.x, label.centre.y + 0.36 * label.size, label.size,
      SvgInk(label.ink), label.bold ? R"( font-weight="bold")" : "",
      EscapeMarkup(label.text));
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

std::string SvgElement(const Drawing& drawing, absl::string_view title) {
  std::string text = absl::StrFormat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="%1$g" height="%2$g" )"
      R"(viewBox="0 0 %1$g %2$g" role="img" text-anchor="middle" )"
      R"(font-family="Helvetica, Arial, sans-serif">)"
      "\n<title>%3$s</title>\n"
      R"(<rect width="%1$g" height="%2$g" rx="8" fill="%4$s"/>)"
      "\n",
      drawing.width, drawing.height, EscapeMarkup(title), SvgInk(Ink::kPaper));
  for (const Shape& shape : drawing.shapes) {
    absl::StrAppend(
        &text, std::visit([](const auto& s) { return SvgOf(s); }, shape), "\n");
  }
  return text + "</svg>\n";
}

std::string ToSvg(const Storyboard& board) {
  return SvgElement(LayOutSheet(board, /*most_columns=*/4, /*most_rows=*/6),
                    absl::StrCat(board.title, ". ", board.ending));
}

}  // namespace ringsynth::pictures
