#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/pictures/pictures.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kMostTerminalScenes = 200;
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

// The ring cut open before node 0, three columns a node.
std::string Strip(int nodes, const Scene& scene) {
  std::vector<std::string> cells(nodes, " . ");
  for (const Stack& stack : scene.Stacks()) {
    const size_t robots = stack.robots.size();
    cells[stack.node] = WithArrows(stack, robots == 1  ? "o"
                                          : robots > 9 ? "#"
                                                       : absl::StrCat(robots));
  }
  return absl::StrJoin(cells, "");
}

std::string TowerList(const Scene& scene) {
  std::vector<std::string> cells;
  for (const Stack& stack : scene.Stacks()) {
    const size_t robots = stack.robots.size();
    cells.push_back(WithArrows(
        stack,
        absl::StrCat(robots > 1 ? absl::StrCat(robots, "@") : "", stack.node)));
  }
  if (cells.size() > kMostListedTowers) {
    const size_t hidden = cells.size() - 4;
    cells.erase(cells.begin() + 3, cells.end() - 2);
    cells[2] = absl::StrCat(" ..", hidden, " more.. ");
  }
  return absl::StrJoin(cells, "");
}

}  // namespace

std::string ToTerminal(const Storyboard& board) {
  const int nodes = board.ring.nodes;
  const bool as_strip = nodes <= kMostStripNodes;
  const std::vector<Scene> scenes = board.Abridged(kMostTerminalScenes);
  std::vector<std::string> states;
  int heading_width = 4;
  int state_width = 0;
  for (const Scene& scene : scenes) {
    states.push_back(as_strip ? Strip(nodes, scene) : TowerList(scene));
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
      absl::StrAppendFormat(&ruler, "%2d ", node);
    }
    add_line("node", ruler, "");
  }
  for (size_t i = 0; i < scenes.size(); ++i) {
    add_line(scenes[i].heading, states[i],
             absl::StrJoin(scenes[i].caption, "; "));
  }
  return absl::StrCat(text, board.ending, "\n");
}

}  // namespace ringsynth::pictures
