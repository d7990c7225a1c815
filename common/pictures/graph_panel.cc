#include "common/pictures/graph_panel.h"

#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "common/base/status.h"
#include "common/pictures/places.h"
#include "common/pictures/signs.h"
#include "common/pictures/tower.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

// From node to node: with room for an arrow, and with robots that just touch.
constexpr double kRoomyPitch = 19;
constexpr double kTightPitch = 10.4;
// Two such panels fit across a page.
constexpr double kUsualSide = 140;
constexpr int kLongestDottedSide = 15;
// A tower on a grid leans into the cell to its north-east.
constexpr double kLean = 0.75;

Point Along(Point from, Point way, double length) {
  return {from.x + way.x * length, from.y + way.y * length};
}

double ReachOf(const Stack& stack) {
  Drawing trial{};
  return DrawTower(stack, [](double) { return Point{}; }, trial);
}

// The middle of the widest gap between these angles, which it joins.
Point TakeWidestGap(std::vector<double>& angles) {
  std::ranges::sort(angles);
  double last = angles.back() - 2 * std::numbers::pi;
  double widest = 0;
  double middle = 0;
  for (const double angle : angles) {
    if (angle - last > widest + 0.01) {
      widest = angle - last;
      middle = std::remainder(last + widest / 2, 2 * std::numbers::pi);
    }
    last = angle;
  }
  angles.push_back(middle);
  return {std::cos(middle), std::sin(middle)};
}

class GraphPanel {
 public:
  GraphPanel(const Storyboard& board, const Scene& scene, const PanelRoom& room,
             Point centre, double radius, Drawing& drawing)
      : board_(board),
        graph_(board.graph),
        scene_(scene),
        places_(room.places),
        centre_(centre),
        radius_(radius),
        pitch_(2 * radius / graph_.columns()),
        drawing_(drawing) {}

  void Draw() {
    DrawTrails();
    graph_.is_lattice() ? DrawLattice() : DrawEdges();
    // On a large grid the lines show the nodes, and the trails the visits.
    const bool dots =
        std::min(graph_.rows(), graph_.columns()) == 1 ||
        std::max(graph_.rows(), graph_.columns()) <= kLongestDottedSide;
    for (int node = 0; dots && node < graph_.nodes(); ++node)
      DrawNode(At(node), board_.Visited(scene_, node), drawing_);
    if (scene_.missed) DrawFault(At(*scene_.missed), drawing_);
    const std::vector<Stack> stacks = scene_.Stacks();
    for (const Stack& stack : stacks) DrawStack(stack);
    DrawArrows(stacks);
  }

 private:
  Point Cell(double row, double column) const {
    return {centre_.x + pitch_ * (column + 0.5) - radius_,
            centre_.y + pitch_ * (row + 0.5 - graph_.rows() / 2.0)};
  }

  Point At(int node) const {
    if (!graph_.is_lattice()) return Along(centre_, places_[node], radius_);
    const auto [row, column] = std::div(node, graph_.columns());
    return Cell(row, column);
  }

  // From a node to its neighbour, as if a torus went on beyond the picture.
  Point Edge(int node, int port) const {
    if (graph_.is_lattice()) {
      const Offset way = Offset::Through(port);
      return {pitch_ * way.east, pitch_ * way.south};
    }
    return Along(At(graph_.Neighbour(node, port)), At(node), -1);
  }

  // Where a node has room for its name, and then for a tower.
  std::pair<Point, Point> FreeSides(int node) const {
    std::vector<double> angles(graph_.Ports(node));
    for (int port = 0; port < graph_.Ports(node); ++port)
      angles[port] = std::atan2(Edge(node, port).y, Edge(node, port).x);
    const Point first = TakeWidestGap(angles);
    return {first, TakeWidestGap(angles)};
  }

  bool Walked(int node, int port) const {
    const auto found = board_.first_walks.find(
        std::minmax({node, graph_.Neighbour(node, port)}));
    return found != board_.first_walks.end() && found->second <= scene_.number;
  }

  // A straight stretch of a lattice is one line.
  void DrawTrails(Point way, int first, int count, int port) {
    const int stride = way.x > 0 ? 1 : graph_.columns();
    const auto walked = [&](int i) {
      return Walked(first + (i + count) % count * stride, port);
    };
    // Edge i leads from node i, and on a torus edge -1 leads in from the side.
    for (int from = -1, to = -1; from < count; from = ++to) {
      while (to < count && walked(to)) ++to;
      if (to == from) continue;
      drawing_.Add(Path{
          {Along(At(first), way, pitch_ * std::max<double>(from, -0.5)),
           Along(At(first), way, pitch_ * std::min<double>(to, count - 0.5))},
          kVisitedLine});
    }
  }

  void DrawTrails() {
    if (graph_.is_lattice()) {
      for (int row = 0; row < graph_.rows(); ++row) {
        DrawTrails({1, 0}, row * graph_.columns(), graph_.columns(),
                   PortOf(Move::kEast));
      }
      for (int column = 0; column < graph_.columns(); ++column)
        DrawTrails({0, 1}, column, graph_.rows(), PortOf(Move::kSouth));
      return;
    }
    for (const auto& [edge, since] : board_.first_walks) {
      if (since <= scene_.number)
        drawing_.Add(Path{{At(edge.first), At(edge.second)}, kVisitedLine});
    }
  }

  void DrawEdges() {
    for (int node = 0; node < graph_.nodes(); ++node) {
      for (int port = 0; port < graph_.Ports(node); ++port) {
        const int other = graph_.Neighbour(node, port);
        if (other > node) drawing_.Add(Path{{At(node), At(other)}, kEdgeLine});
      }
    }
    for (int node = 0; node < graph_.nodes(); ++node) {
      const std::string name = graph_.NodeName(node);
      const Point side = FreeSides(node).first;
      Point at = Along(At(node), side, 11.5);
      at.x += std::clamp(2 * side.x, -1.0, 1.0) * (TextWidth(name) / 2 - 2.2);
      drawing_.Add(Label{at, name, ink::kFaint});
    }
  }

  void DrawTrack(Point from, Point to, Point way) {
    drawing_.Add(Path{{from, to}, kEdgeLine});
    if (graph_.kind() != Graph::Kind::kTorus) return;
    drawing_.Add(Path{{from, Along(from, way, -pitch_ / 2)}, kWrapLine});
    drawing_.Add(Path{{to, Along(to, way, pitch_ / 2)}, kWrapLine});
  }

  // The numbers to the left of a node and above it add up to its own.
  void DrawLattice() {
    const int rows = graph_.rows();
    const int columns = graph_.columns();
    const bool line = graph_.kind() == Graph::Kind::kLine;
    const Point from = Cell(-0.5, -0.5);
    const Point to = Cell(rows - 0.5, columns - 0.5);
    const bool all = pitch_ > TextWidth(absl::StrCat(columns - 1)) + 3;
    for (int row = 0; row < rows; ++row) {
      DrawTrack(Cell(row, 0), Cell(row, columns - 1), {1, 0});
      if (line || (!all && row % 5 != 0)) continue;
      drawing_.Add(Label{{from.x - 1.5, Cell(row, 0).y},
                         absl::StrCat(row * columns),
                         ink::kFaint,
                         Label::Anchor::kEnd});
    }
    for (int column = 0; column < columns; ++column) {
      if (!line) DrawTrack(Cell(0, column), Cell(rows - 1, column), {0, 1});
      if (!all && column % 5 != 0) continue;
      drawing_.Add(
          Label{{Cell(0, column).x, line ? centre_.y + 12 : from.y - 6},
                absl::StrCat(column),
                ink::kFaint});
    }
    if (graph_.kind() == Graph::Kind::kGrid)
      drawing_.AddBox(from, to, kWallLine);
    if (!line) return;
    for (const double x : {from.x, to.x})
      drawing_.Add(Path{{{x, centre_.y - 7}, {x, centre_.y + 7}}, kWallLine});
  }

  void DrawStack(const Stack& stack) {
    const Point at = At(stack.node);
    Point way = {0, -1};
    if (!graph_.is_lattice()) {
      way = FreeSides(stack.node).second;
    } else if (graph_.kind() != Graph::Kind::kLine) {
      way = {kLean, -kLean};
      // No robot of a tower may seem to stand on another node.
      if (stack.robots.size() > 1 &&
          kLean * ReachOf(stack) > std::min(pitch_ - 2, pitch_ / 2 + 9)) {
        const Robot all = Merged(stack.robots);
        if (all.collides) DrawFault(at, drawing_);
        if (all.crashed) DrawCrash(at, drawing_);
        return DrawTowerBox(stack, at, drawing_);
      }
    }
    DrawTower(stack, [&](double out) { return Along(at, way, out); }, drawing_);
  }

  // Arrows over one edge get a lane each. Between robots that touch there is
  // room only for the head.
  void DrawArrows(const std::vector<Stack>& stacks) {
    struct Arrow {
      int node;
      int port;
      bool pending;
    };
    std::map<std::pair<int, int>, std::vector<Arrow>> by_edge;
    for (const auto kind : {&Robot::move, &Robot::pending}) {
      for (const Stack& stack : stacks) {
        for (int port = 0; port < graph_.Ports(stack.node); ++port) {
          if (!stack.Goes(kind, MoveThrough(port))) continue;
          by_edge[std::minmax({stack.node, graph_.Neighbour(stack.node, port)})]
              .push_back({stack.node, port, kind == &Robot::pending});
        }
      }
    }
    for (const auto& [ends, arrows] : by_edge) {
      double lane = -2.0 * static_cast<double>(arrows.size() - 1);
      for (const auto [node, port, pending] : arrows) {
        const Point edge = Edge(node, port);
        const double length = std::hypot(edge.x, edge.y);
        const Point way = {edge.x / length, edge.y / length};
        const Point from =
            Along(At(node), {-way.y, way.x}, node == ends.first ? lane : -lane);
        const Point next = At(graph_.Neighbour(node, port));
        const bool wraps =
            std::hypot(next.x - from.x, next.y - from.y) > 1.5 * length;
        const double start = kRobotRadius + 0.4;
        const double tip = std::clamp(wraps ? length / 2 + 2 : length - start,
                                      start + kArrowHead + 0.1, 20.0);
        DrawArrow({Along(from, way, start), Along(from, way, tip - kArrowHead)},
                  Along(from, way, tip), pending, drawing_);
        lane += 4;
      }
    }
  }

  const Storyboard& board_;
  const Graph& graph_;
  const Scene& scene_;
  const std::vector<Point>& places_;
  const Point centre_;
  const double radius_;
  const double pitch_;  // Of a lattice.
  Drawing& drawing_;
};

}  // namespace

absl::Status CheckPanelSize(const Graph& graph) {
  constexpr int kLongestSide = 100;
  if (!graph.is_lattice() ||
      std::max(graph.rows(), graph.columns()) <= kLongestSide)
    return absl::OkStatus();
  return OverLimit(
      "a figure has up to ", kLongestSide, " rows and columns, so ",
      graph.Name(), " can be shown only as text",
      graph.kind() == Graph::Kind::kLine ? " or as a space-time diagram" : "");
}

int64_t PanelWeight(const Graph& graph) {
  int64_t ends = 0;
  for (int node = 0; !graph.is_lattice() && node < graph.nodes(); ++node)
    ends += graph.Ports(node);
  return graph.nodes() + ends / 2;
}

PanelRoom GraphRoom(const Storyboard& board) {
  const Graph& graph = board.graph;
  double tower = 0;
  for (const Scene& scene : board.scenes) {
    for (const Stack& stack : scene.Stacks())
      tower = std::max(tower, ReachOf(stack));
  }
  PanelRoom room{};
  if (graph.is_lattice()) {
    const double pitch =
        std::clamp(kUsualSide / std::max(graph.rows(), graph.columns()),
                   kTightPitch, kRoomyPitch);
    room.least_radius = pitch * graph.columns() / 2;
    room.aspect = 1.0 * graph.rows() / graph.columns();
    const bool line = graph.kind() == Graph::Kind::kLine;
    room.margin =
        line ? 6
             : std::max(11.0, TextWidth(absl::StrCat(graph.nodes() - 1)) + 1.5);
    room.headroom = line ? std::max(tower, 16.0) + 2 - pitch / 2 : 12;
  } else {
    room.places = PlacesOf(graph);
    double name = 0;
    room.aspect = 0;
    for (int node = 0; node < graph.nodes(); ++node) {
      name = std::max(name, TextWidth(graph.NodeName(node)));
      room.aspect = std::max(room.aspect, room.places[node].y);
    }
    const double closest = Closest(room.places);
    const double roomy = (12 + std::max(name, tower / 2)) / closest;
    room.headroom = std::max(tower, 16.0) + 2;
    room.margin = std::max(room.headroom, name + 12);
    room.least_radius = std::max(
        {30.0, std::min(roomy, 170 - room.margin), kTightPitch / closest});
  }
  room.most_radius = std::clamp(200 / std::max(room.aspect, 0.1),
                                room.least_radius, 1.6 * room.least_radius);
  room.usual_radius = std::min(room.most_radius, 1.2 * room.least_radius);
  return room;
}

void DrawGraph(const Storyboard& board, const Scene& scene,
               const PanelRoom& room, Point centre, double radius,
               Drawing& drawing) {
  GraphPanel(board, scene, room, centre, radius, drawing).Draw();
}

}  // namespace ringsynth::pictures
