#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/model/placement.h"
#include "common/pictures/formats.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kMostSpeltRobots = 4;
constexpr int kMostStripNodes = 24;
constexpr size_t kMostListedTowers = 6;

// `text` between the signs of the stack's moves, or of its pending ones.
std::string WithArrows(const Stack& stack, absl::string_view text) {
  const auto sign = [&](Move way, const char* moving, const char* pending) {
    if (stack.Goes(&Robot::move, way)) return moving;
    return stack.Goes(&Robot::pending, way) ? pending : " ";
  };
  return absl::StrCat(sign(Move::kBackward, "<", "("), text,
                      sign(Move::kForward, ">", ")"));
}

// A letter for each robot, if a light or a crash tells them apart.
std::string Spelling(const Stack& stack) {
  if (stack.robots.size() > kMostSpeltRobots) return "";
  std::string letters;
  for (const Robot& robot : stack.robots) {
    const char plain = robot.crashed ? 'x' : 'o';
    const char letter = robot.light ? Letter(*robot.light) : plain;
    letters += robot.crashed ? absl::ascii_toupper(letter) : letter;
  }
  return letters.find_first_not_of('o') == std::string::npos ? "" : letters;
}

std::string CellText(const Stack& stack) {
  const size_t robots = stack.robots.size();
  std::string letters = Spelling(stack);
  if (!letters.empty()) return letters;
  return robots == 1 ? "o" : robots > 9 ? "#" : absl::StrCat(robots);
}

// The ring cut open before node 0, `width` columns a node.
std::string Strip(int nodes, int width, const Scene& scene) {
  std::vector<std::string> cells(nodes);
  for (int node = 0; node < nodes; ++node)
    cells[node] = scene.Visited(node) ? " -" : " .";
  for (const Stack& stack : scene.Stacks())
    cells[stack.node] = WithArrows(stack, CellText(stack));
  std::string strip;
  for (const std::string& cell : cells)
    absl::StrAppendFormat(&strip, "%-*s", width, cell);
  return strip;
}

std::string TowerList(const Scene& scene) {
  std::vector<std::string> cells;
  for (const Stack& stack : scene.Stacks()) {
    std::string who = Spelling(stack);
    if (who.empty() && stack.robots.size() > 1)
      who = absl::StrCat(stack.robots.size());
    cells.push_back(WithArrows(
        stack, absl::StrCat(who, who.empty() ? "" : "@", stack.node)));
  }
  if (cells.size() > kMostListedTowers) {
    const size_t hidden = cells.size() - 4;
    cells.erase(cells.begin() + 3, cells.end() - 2);
    cells[2] = absl::StrCat(" ..", hidden, " more.. ");
  }
  return absl::StrJoin(cells, "");
}

// Points at where the run fails: "   ^  ^ swap". Empty if there is no such
// place.
std::string Pointer(const Storyboard& board, int width) {
  const Scene& last = board.scenes.back();
  std::string line;
  const auto point_at = [&](size_t node) {
    const size_t column = node * width + 1;
    line.resize(std::max(line.size(), column + 1), ' ');
    line[column] = '^';
  };
  if (last.missed) point_at(*last.missed);
  for (const Robot& robot : last.robots) {
    if (robot.collides) point_at(robot.node);
  }
  return line.empty() ? "" : absl::StrCat(line, " ", board.fault);
}

// Of the signs that the paper's model has no use for.
std::string Key(const Storyboard& board, bool as_strip) {
  const bool lights = board.scenes[0].robots[0].light.has_value();
  std::vector<absl::string_view> signs;
  if (lights) signs.emplace_back("a letter is a robot's light");
  if (board.Shows(&Robot::crashed))
    signs.emplace_back(lights ? "a capital has crashed" : "X has crashed");
  if (as_strip && !board.scenes[0].visited.empty())
    signs.emplace_back("- is a visited node");
  if (signs.empty()) return "";
  return absl::StrCat("(", absl::StrJoin(signs, "; "), ")\n");
}

}  // namespace

std::string ToTerminal(const Storyboard& board, const Options& options) {
  const int nodes = board.ring.nodes;
  const bool as_strip = nodes <= kMostStripNodes;
  int cell_width = 3;
  for (const Scene& scene : board.scenes) {
    for (const Stack& stack : scene.Stacks())
      cell_width = std::max<int>(cell_width, CellText(stack).size() + 2);
  }
  std::vector<std::string> states;
  int heading_width = 4;
  int state_width = 0;
  for (const Scene& scene : board.scenes) {
    states.push_back(as_strip ? Strip(nodes, cell_width, scene)
                              : TowerList(scene));
    heading_width = std::max<int>(heading_width, scene.heading.size());
    state_width = std::max<int>(state_width, states.back().size());
  }

  std::string text;
  const auto add_line = [&](absl::string_view heading, absl::string_view state,
                            absl::string_view caption) {
    const std::string line = absl::StrFormat(
        "%-*s %-*s  %s", heading_width, heading, state_width, state, caption);
    absl::StrAppend(&text, absl::StripTrailingAsciiWhitespace(line), "\n");
  };
  if (as_strip) {
    std::string ruler;
    for (int node = 0; node < nodes; ++node) {
      absl::StrAppendFormat(&ruler, "%2d%*s", node, cell_width - 2, "");
    }
    add_line("node", ruler, "");
  }
  for (size_t i = 0; i < states.size(); ++i) {
    const Scene& scene = board.scenes[i];
    add_line(scene.heading, states[i],
             options.captions ? absl::StrJoin(scene.caption, "; ") : "");
  }
  const std::string pointer = as_strip ? Pointer(board, cell_width) : "";
  if (!pointer.empty()) add_line("", pointer, "");
  if (options.legend) text += Key(board, as_strip);
  if (!options.captions) return text;
  return absl::StrCat(text, board.Outcome(), "\n");
}

}  // namespace ringsynth::pictures
