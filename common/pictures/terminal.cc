#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/model/placement.h"
#include "common/pictures/formats.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kMostTerminalScenes = 200;
constexpr int kMostMapLines = 600;
constexpr int kLongestMapSide = 32;
constexpr size_t kMostSpeltRobots = 4;
constexpr int kMostStripNodes = 24;
constexpr size_t kMostListedTowers = 6;

// `text` between the signs of the stack's moves, or of its pending ones.
std::string WithArrows(const Graph& graph, const Stack& stack,
                       absl::string_view text) {
  const auto sign = [&](Move way, const char* moving, const char* pending) {
    if (stack.Goes(&Robot::move, way)) return moving;
    return stack.Goes(&Robot::pending, way) ? pending : " ";
  };
  if (graph.is_ring()) {
    return absl::StrCat(sign(Move::kBackward, "<", "("), text,
                        sign(Move::kForward, ">", ")"));
  }
  std::string after;
  if (graph.is_lattice()) {
    after =
        absl::StrCat(sign(Move::kNorth, "^", "'"), sign(Move::kSouth, "v", ","),
                     sign(Move::kEast, ">", ")"));
    std::erase(after, ' ');
    return absl::StrCat(sign(Move::kWest, "<", "("), text,
                        after.empty() ? " " : after);
  }
  for (int port = 0; port < graph.Ports(stack.node); ++port) {
    const absl::string_view goes = sign(MoveThrough(port), ">", ")");
    if (goes != " ")
      absl::StrAppend(&after, goes,
                      graph.NodeName(graph.Neighbour(stack.node, port)));
  }
  return absl::StrCat(" ", text, after, " ");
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

// By node.
std::vector<std::string> Cells(const Storyboard& board, const Scene& scene) {
  std::vector<std::string> cells(board.ring.nodes);
  for (int node = 0; node < board.ring.nodes; ++node)
    cells[node] = board.Visited(scene, node) ? " -" : " .";
  for (const Stack& stack : scene.Stacks())
    cells[stack.node] = WithArrows(board.graph, stack, CellText(stack));
  return cells;
}

// A row of a lattice, or the ring cut open before node 0.
std::string Strip(absl::Span<const std::string> cells, int width) {
  std::string strip;
  for (const std::string& cell : cells)
    absl::StrAppendFormat(&strip, "%-*s", width, cell);
  return strip;
}

std::string TowerList(const Graph& graph, const Scene& scene) {
  std::vector<std::string> cells;
  for (const Stack& stack : scene.Stacks()) {
    std::string who = Spelling(stack);
    if (who.empty() && stack.robots.size() > 1)
      who = absl::StrCat(stack.robots.size());
    cells.push_back(
        WithArrows(graph, stack,
                   absl::StrCat(who, who.empty() && graph.is_ring() ? "" : "@",
                                graph.NodeName(stack.node))));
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
  if (as_strip && board.tracks_visits())
    signs.emplace_back("- is a visited node");
  const bool in_plane = board.graph.patch(1).in_plane;
  if (in_plane && board.Shows(&Robot::waits))
    signs.emplace_back("' and , are pending moves north and south");
  if (as_strip && board.graph.kind() == Graph::Kind::kTorus)
    signs.emplace_back("opposite sides are joined");
  if (board.graph.kind() == Graph::Kind::kListed &&
      (board.Shows(&Robot::moves) || board.Shows(&Robot::waits)))
    signs.emplace_back(board.Shows(&Robot::waits)
                           ? "@x>y moves from x to y, and @x)y is about to"
                           : "@x>y moves from x to y");
  const std::string missed = "! marks a node " + board.fault;
  if (as_strip && in_plane && board.scenes.back().missed)
    signs.emplace_back(missed);
  if (signs.empty()) return "";
  return absl::StrCat("(", absl::StrJoin(signs, "; "), ")\n");
}

int CellWidth(const Storyboard& board) {
  size_t width = 3;
  for (const Scene& scene : board.scenes) {
    for (const Stack& stack : scene.Stacks())
      width = std::max(width,
                       WithArrows(board.graph, stack, CellText(stack)).size());
  }
  return static_cast<int>(width);
}

std::string Ruler(int nodes, int cell_width) {
  std::string ruler;
  for (int node = 0; node < nodes; ++node)
    absl::StrAppendFormat(&ruler, "%2d%*s", node, cell_width - 2, "");
  return ruler;
}

bool HasMap(const Graph& graph) {
  return graph.patch(1).in_plane &&
         std::max(graph.rows(), graph.columns()) <= kLongestMapSide;
}

// A grid or a torus, row by row. Each row begins with its first node's number.
std::string Maps(const Storyboard& board, bool captions) {
  const int columns = board.graph.columns();
  const int cell_width = CellWidth(board);
  const bool torus = board.graph.kind() == Graph::Kind::kTorus;
  const int number_width =
      static_cast<int>(absl::StrCat(board.ring.nodes - columns).size());
  int heading_width = 4;
  for (const Scene& scene : board.scenes)
    heading_width = std::max<int>(heading_width, scene.heading.size());
  std::string text;
  const auto add_line = [&](absl::string_view heading, absl::string_view number,
                            char side, absl::string_view row,
                            absl::string_view caption) {
    const std::string line =
        absl::StrFormat("%-*s %*s %c%s%c  %s", heading_width, heading,
                        number_width, number, side, row, side, caption);
    absl::StrAppend(&text, absl::StripTrailingAsciiWhitespace(line), "\n");
  };
  const std::string ruler = Ruler(columns, cell_width);
  const std::string border(ruler.size(), torus ? '~' : '=');
  add_line("node", "", ' ', ruler, "");
  add_line("", "", '+', border, "");
  for (const Scene& scene : board.scenes) {
    std::vector<std::string> cells = Cells(board, scene);
    // Another robot may stand on a node that one never visits.
    if (scene.missed && cells[*scene.missed][0] == ' ')
      cells[*scene.missed][0] = '!';
    absl::Span<const std::string> told;
    if (captions) told = scene.caption;
    for (int first = 0; first < board.ring.nodes; first += columns) {
      const auto here =
          told.subspan(0, first + columns < board.ring.nodes ? 1 : told.size());
      told.remove_prefix(here.size());
      add_line(
          first == 0 ? scene.heading : "", absl::StrCat(first),
          torus ? ':' : '|',
          Strip(absl::MakeConstSpan(cells).subspan(first, columns), cell_width),
          absl::StrJoin(here, "; "));
    }
    add_line("", "", '+', border, "");
  }
  return text;
}

// A line for each scene.
std::string Lines(const Storyboard& board, bool as_strip, bool captions) {
  const int cell_width = CellWidth(board);
  const absl::string_view wall =
      as_strip && board.graph.is_lattice() ? "|" : "";
  const std::string indent(wall.size(), ' ');
  std::vector<std::string> states;
  int heading_width = 4;
  int state_width = 0;
  for (const Scene& scene : board.scenes) {
    states.push_back(
        as_strip
            ? absl::StrCat(wall, Strip(Cells(board, scene), cell_width), wall)
            : TowerList(board.graph, scene));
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
  if (as_strip)
    add_line("node", indent + Ruler(board.ring.nodes, cell_width), "");
  for (size_t i = 0; i < states.size(); ++i) {
    const Scene& scene = board.scenes[i];
    add_line(scene.heading, states[i],
             captions ? absl::StrJoin(scene.caption, "; ") : "");
  }
  const std::string pointer = as_strip ? Pointer(board, cell_width) : "";
  if (!pointer.empty()) add_line("", indent + pointer, "");
  return text;
}

}  // namespace

size_t MostTerminalScenes(const Graph& graph) {
  if (!HasMap(graph)) return kMostTerminalScenes;
  return std::min<size_t>(kMostTerminalScenes,
                          kMostMapLines / (graph.rows() + 1));
}

std::string ToTerminal(const Storyboard& board, const Options& options) {
  const Graph& graph = board.graph;
  const bool as_strip =
      (graph.is_ring() || graph.kind() == Graph::Kind::kLine) &&
      board.ring.nodes <= kMostStripNodes;
  std::string text = HasMap(graph) ? Maps(board, options.captions)
                                   : Lines(board, as_strip, options.captions);
  if (options.legend) text += Key(board, as_strip || HasMap(graph));
  if (!options.captions) return text;
  return absl::StrCat(text, board.Outcome(), "\n");
}

}  // namespace ringsynth::pictures
