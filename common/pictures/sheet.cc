#include "common/pictures/sheet.h"

#include <algorithm>
#include <cmath>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/pictures/graph_panel.h"
#include "common/pictures/legend.h"
#include "common/pictures/panel.h"
#include "common/pictures/space_time.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kMostRings = 24;
constexpr size_t kMostCaptionLines = 6;
constexpr double kNarrowestCaption = 114;
constexpr double kNarrowestSheet = 190;

std::vector<std::string> CaptionLines(const Scene& scene, double width) {
  std::vector<std::string> lines;
  for (const std::string& sentence : scene.caption) {
    for (std::string& line : Wrapped(sentence, width)) {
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

// Adds a row of panels, each `side` wide, below what the sheet has.
void AddRow(const Storyboard& board, absl::Span<const Scene> scenes,
            double left, double side, const PanelRoom& room, Drawing& sheet) {
  const double radius = std::min(room.RadiusIn(side), room.most_radius);
  const double heading = scenes[0].heading.empty() ? 0 : kLineHeight + 4;
  const double top = sheet.height;
  const double foot = top + heading + 2 * room.HalfHeight(radius);
  size_t most_lines = 0;
  for (const Scene& scene : scenes) {
    most_lines = std::max(most_lines, CaptionLines(scene, side - 4).size());
  }
  sheet.height = foot + kLineHeight * static_cast<double>(most_lines) + 3;
  const auto looping =
      static_cast<double>(std::ranges::count(scenes, true, &Scene::in_loop));
  const double right = left + side * static_cast<double>(scenes.size());
  if (looping > 0) {
    sheet.AddBox({right - side * looping, top}, {right, sheet.height},
                 {ink::kLoop});
  }
  for (const Scene& scene : scenes) {
    const double x = left + side / 2;
    if (heading > 0) {
      sheet.Add(Label{.at = {x, top + 7}, .text = scene.heading, .bold = true});
    }
    DrawPanel(board, scene, room,
              {x, foot - radius * room.aspect - room.headroom}, radius, sheet);
    double y = foot + kLineHeight / 2 - 1;
    for (const std::string& line : CaptionLines(scene, side - 4)) {
      sheet.Add(Label{{x, y}, line});
      y += kLineHeight;
    }
    left += side;
  }
  sheet.height += 2;
}

void AddParagraph(absl::string_view text, bool title, Drawing& sheet) {
  if (text.empty()) return;
  const double scale = title ? 1.15 : 1;
  sheet.height += 4;
  // Bold letters are wider still.
  const double width = (sheet.width - 6) / (title ? 1.15 * scale : 1);
  for (const std::string& line : Wrapped(text, width)) {
    sheet.Add(Label{.at = {sheet.width / 2, sheet.height + kLineHeight / 2},
                    .text = line,
                    .bold = title,
                    .size = scale * kTextSize});
    sheet.height += scale * kLineHeight;
  }
  sheet.height += 3;
}

Drawing Headed(const Storyboard& board, const Options& options, double width) {
  Drawing sheet{width, 0};
  if (options.title) AddParagraph(board.title, /*title=*/true, sheet);
  return sheet;
}

void AddFoot(const Storyboard& board, const Options& options, Detail detail,
             Drawing& sheet) {
  if (options.captions) AddParagraph(board.Outcome(), /*title=*/false, sheet);
  if (options.legend) AddLegend(board, detail, sheet);
  sheet.height += 2;
}

Drawing RingsIn(int columns, const Storyboard& board, const Options& options,
                Page page, const PanelRoom& room) {
  double side = page.width / columns;
  double width = page.width;
  if (!options.width) {
    side = std::min(side, std::max(kNarrowestCaption, 1.1 * room.usual_side()));
    width = std::max(kNarrowestSheet, side * columns);
  }
  Drawing sheet = Headed(board, options, width);
  const absl::Span<const Scene> scenes = board.scenes;
  for (size_t first = 0; first < scenes.size(); first += columns) {
    AddRow(board, scenes.subspan(first, columns), (width - side * columns) / 2,
           side, room, sheet);
  }
  AddFoot(board, options,
          {.rings = true, .robots = true, .captions = options.captions}, sheet);
  return sheet;
}

// Unless the columns are given, it adds some if that makes the sheet fit.
absl::StatusOr<Drawing> Rings(Storyboard board, const Options& options,
                              Page page) {
  if (!options.captions) {
    for (Scene& scene : board.scenes) scene.caption.clear();
  }
  const PanelRoom room = PanelRoom::For(board);
  if (page.grows && !options.width && !board.graph.is_ring())
    page.width = std::max(page.width, std::ceil(room.least_side()));
  const int count = static_cast<int>(board.scenes.size());
  const int most = static_cast<int>(page.width / room.least_side());
  const int least = std::min(count, options.columns.value_or(1));
  if (least > most) {
    return BadInput("with labels of 7pt, this ", Name(board.graph.kind()),
                    " needs a width of ", std::ceil(least * room.least_side()),
                    "pt for ", Counted(least, "column"));
  }
  if (options.columns) return RingsIn(least, board, options, page, room);
  const double usual = std::max(kNarrowestCaption, room.usual_side());
  int columns = std::clamp(static_cast<int>(page.width / usual), 1, most);
  for (;; ++columns) {
    // Rows are filled evenly.
    const int rows = (count + columns - 1) / columns;
    Drawing sheet =
        RingsIn((count + rows - 1) / rows, board, options, page, room);
    if (sheet.height <= page.height || columns == most) return sheet;
  }
}

Drawing SpaceTime(const Storyboard& whole, const Options& options, Page page) {
  const Storyboard board = whole.Abridged(MostDiagramScenes(whole.ring));
  Drawing foot{page.width, 0};
  AddFoot(board, options, {.rings = false, .robots = true, .captions = true},
          foot);
  Drawing sheet = Headed(board, options, page.width);
  const Detail detail = AddSpaceTime(
      board, options.captions, page.height - sheet.height - foot.height, sheet);
  AddFoot(board, options, detail, sheet);
  return sheet;
}

}  // namespace

absl::StatusOr<Drawing> LayOut(const Storyboard& board, const Options& options,
                               Page page) {
  page.width = options.width.value_or(page.width);
  const bool line = board.graph.kind() == Graph::Kind::kLine;
  const bool has_diagram = board.graph.is_ring() || line;
  if (options.layout == Layout::kSpaceTime) {
    if (has_diagram) return SpaceTime(board, options, page);
    return BadInput("a space-time diagram is for a ring or a line");
  }
  const bool must_be_rings = options.layout == Layout::kRings ||
                             options.columns || board.scenes.size() == 1 ||
                             !has_diagram;
  if (line && !must_be_rings && PanelRoom::For(board).least_side() > page.width)
    return SpaceTime(board, options, page);
  RETURN_IF_ERROR(CheckPanelSize(board.graph));
  // A diagram of a huge ring shows no single move, so rather leave steps out.
  const bool may_cut = must_be_rings || board.ring.nodes > kMostDiagramNodes;
  for (size_t most = may_cut ? kMostRings : board.scenes.size();;) {
    Storyboard shown =
        board.graph.is_ring() ? board.Abridged(most) : board.Sampled(most);
    const size_t count = shown.scenes.size();
    if (count > kMostRings && !must_be_rings) break;
    absl::StatusOr<Drawing> sheet = Rings(std::move(shown), options, page);
    if (!sheet.ok() || sheet->height <= page.height) return sheet;
    if (!may_cut || count > most || count == 1) {
      if (must_be_rings) return sheet;
      break;
    }
    most = count - 1;
  }
  return SpaceTime(board, options, page);
}

}  // namespace ringsynth::pictures
