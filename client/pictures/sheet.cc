#include "client/pictures/sheet.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/pictures/panel.h"

namespace ringsynth::pictures {
namespace {

constexpr double kLineHeight = 16;
constexpr size_t kLineLength = 34;
constexpr size_t kMostCaptionLines = 6;

// Breaks at a space where it can, and never inside a character.
std::vector<std::string> Wrapped(absl::string_view text, size_t length) {
  std::vector<std::string> lines;
  while (text.size() > length) {
    size_t end = text.rfind(' ', length);
    const bool at_space = end != absl::string_view::npos && end > length / 3;
    if (!at_space) end = length;
    while (end > 1 && (text[end] & 0xC0) == 0x80) --end;
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(at_space ? end + 1 : end);
  }
  if (!text.empty()) lines.emplace_back(text);
  return lines;
}

std::vector<std::string> CaptionLines(const Scene& scene) {
  std::vector<std::string> lines;
  for (const std::string& sentence : scene.caption) {
    for (std::string& line : Wrapped(sentence, kLineLength)) {
      lines.push_back(std::move(line));
    }
  }
  if (lines.size() > kMostCaptionLines) {
    // The last line stays: it may say that steps are left out.
    lines.erase(lines.begin() + kMostCaptionLines - 1, lines.end() - 1);
    lines[kMostCaptionLines - 2] = "...";
  }
  return lines;
}

// Adds one row below what the sheet has.
void AddRow(const Storyboard& board, absl::Span<const Scene> scenes,
            Drawing& sheet) {
  size_t most_lines = 0;
  for (const Scene& scene : scenes) {
    most_lines = std::max(most_lines, CaptionLines(scene).size());
  }
  const double top = sheet.height;
  sheet.height +=
      kPanelSide + kLineHeight * static_cast<double>(most_lines) + 6;
  double left = 0;
  for (const Scene& scene : scenes) {
    const double right = left + kPanelSide;
    if (scene.in_loop) {
      sheet.shapes.emplace_back(Path{{{left, top},
                                      {right, top},
                                      {right, sheet.height},
                                      {left, sheet.height}},
                                     {Ink::kLoop}});
    }
    Point at = {left + kPanelSide / 2, top + kPanelSide / 2};
    DrawPanel(board, scene, at, sheet.shapes);
    // "step 12, loop" takes two lines inside the ring.
    const std::vector<std::string> heading = Wrapped(scene.heading, 10);
    at.y -= 7 * (static_cast<double>(heading.size()) - 1);
    for (const std::string& line : heading) {
      sheet.shapes.emplace_back(Label{at, line, 12, Ink::kText, true});
      at.y += 14;
    }
    at.y = top + kPanelSide + 4;
    for (const std::string& line : CaptionLines(scene)) {
      sheet.shapes.emplace_back(Label{at, line, 12});
      at.y += kLineHeight;
    }
    left = right;
  }
}

void AddParagraph(absl::string_view text, size_t columns, bool bold,
                  Drawing& sheet) {
  sheet.height += 10;
  for (const std::string& line : Wrapped(text, columns * (kLineLength - 4))) {
    sheet.shapes.emplace_back(
        Label{{sheet.width / 2, sheet.height + 8}, line, 13, Ink::kText, bold});
    sheet.height += kLineHeight + 2;
  }
}

}  // namespace

Drawing LayOutSheet(const Storyboard& board, int most_columns, int most_rows) {
  const std::vector<Scene> scenes =
      board.Abridged(static_cast<size_t>(most_columns) * most_rows);
  const size_t rows = (scenes.size() + most_columns - 1) / most_columns;
  const size_t columns = (scenes.size() + rows - 1) / rows;
  Drawing sheet{kPanelSide * static_cast<double>(columns), 0};
  AddParagraph(board.title, columns, /*bold=*/true, sheet);
  for (size_t first = 0; first < scenes.size(); first += columns) {
    AddRow(board, absl::MakeSpan(scenes).subspan(first, columns), sheet);
  }
  AddParagraph(board.ending, columns, /*bold=*/false, sheet);
  sheet.height += 10;
  return sheet;
}

}  // namespace ringsynth::pictures
