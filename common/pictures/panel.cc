#include "common/pictures/panel.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "common/pictures/graph_panel.h"
#include "common/pictures/signs.h"
#include "common/pictures/tower.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr int kMostDrawnNodes = 30;
constexpr int kMostSpreadTowers = 12;
constexpr int kSectors = 120;
constexpr double kTallestBar = 16;

enum class Style {
  kEveryNode,
  kSpread,  // Towers are kept apart, and the gaps are written out.
  kCrowd,   // To scale, with a bar for the robots in each sector.
};

Style StyleOf(int nodes, size_t towers) {
  if (nodes <= kMostDrawnNodes) return Style::kEveryNode;
  return towers <= kMostSpreadTowers ? Style::kSpread : Style::kCrowd;
}

// Angles are in turns.
class Panel {
 public:
  Panel(const Storyboard& board, const Scene& scene, Point centre,
        double radius, Drawing& drawing)
      : board_(board),
        scene_(scene),
        nodes_(board.ring.nodes),
        stacks_(scene.Stacks()),
        style_(StyleOf(nodes_, stacks_.size())),
        centre_(centre),
        radius_(radius),
        drawing_(drawing) {}

  void Draw() {
    for (const Stretch stretch : scene_.visited) DrawArc(stretch, kVisitedLine);
    drawing_.Add(Disc{centre_, radius_, {.line = ink::kFaint}});
    DrawLandmarks();
    if (scene_.missed) DrawFault(At(AngleOf(*scene_.missed)), drawing_);
    if (style_ == Style::kCrowd) return DrawCrowd();
    if (style_ == Style::kEveryNode) {
      DrawNodes();
    } else {
      DrawGaps();
    }
    DrawArrows();
    for (const Stack& stack : stacks_) {
      const double angle = AngleOf(stack.node);
      DrawTower(stack, [&](double out) { return At(angle, out); }, drawing_);
    }
  }

 private:
  // `out` is the distance outside the ring.
  Point At(double angle, double out = 0) const {
    return {centre_.x + (radius_ + out) * std::sin(kTurn * angle),
            centre_.y - (radius_ + out) * std::cos(kTurn * angle)};
  }

  double AngleFor(double length, double out = 0) const {
    return length / (kTurn * (radius_ + out));
  }

  int EdgesAfter(size_t i) const {
    return i + 1 < stacks_.size() ? stacks_[i + 1].node - stacks_[i].node
                                  : stacks_[0].node + nodes_ - stacks_[i].node;
  }

  // Increases with `node`, which may lie on an edge or past the last node.
  double AngleOf(double node) const {
    if (style_ != Style::kSpread) return node / nodes_;
    // Each gap gets an equal part of the reserve, and its share of the rest.
    const double count = static_cast<double>(stacks_.size());
    const double reserve = std::min(0.85, count * AngleFor(24));
    double gaps_passed = 0;
    for (size_t i = 0; i < stacks_.size(); ++i) {
      const double past = node - stacks_[i].node;
      const double turns = std::floor(past / nodes_);
      gaps_passed +=
          turns + std::min(1.0, (past - turns * nodes_) / EdgesAfter(i));
    }
    return (1 - reserve) * node / nodes_ +
           reserve * (gaps_passed + 0.5) / count;
  }

  std::vector<Point> Arc(double from, double to, double out = 0) const {
    const int pieces = 2 + static_cast<int>(std::abs(to - from) * 48);
    std::vector<Point> points;
    for (int i = 0; i <= pieces; ++i) {
      points.push_back(At(from + (to - from) * i / pieces, out));
    }
    return points;
  }

  void DrawArc(Stretch stretch, Paint paint) {
    const auto [first, last] = stretch;
    if (first == last) return;
    const double end = AngleOf(last) + (last < first ? 1 : 0);
    drawing_.Add(Path{Arc(AngleOf(first), end), paint});
  }

  void DrawLandmarks() {
    if (board_.mirror_sum) {
      const double angle = AngleOf(*board_.mirror_sum / 2.0);
      drawing_.Add(Path{{At(angle, 8), At(angle + 0.5, 8)}, kAxisLine});
    }
    for (const Stretch stretch : board_.weber_nodes) {
      DrawArc(stretch, {.line = ink::kLandmark, .width = 2});
      const double radius = style_ == Style::kCrowd ? 2 : kRobotRadius + 1.5;
      for (const int node : {stretch.first, stretch.last})
        drawing_.Add(Disc{At(AngleOf(node)), radius, {ink::kLandmark}});
    }
  }

  void DrawNodes() {
    constexpr double kInside = -19.5;
    const double room = kTurn * (radius_ + kInside) / nodes_;
    const double needed = nodes_ > 10 ? 11 : 8;
    // Evenly spaced if that costs few numbers.
    const int least = static_cast<int>(std::ceil(needed / room));
    const int stride =
        least + (nodes_ % least != 0 && nodes_ % (least + 1) == 0 ? 1 : 0);
    for (int node = 0; node < nodes_; ++node) {
      DrawNode(At(AngleOf(node)), board_.Visited(scene_, node), drawing_);
      if (node % stride == 0 && (nodes_ - node) * room >= needed) {
        drawing_.Add(
            Label{At(AngleOf(node), kInside), absl::StrCat(node), ink::kFaint});
      }
    }
  }

  // Outside the ring, each in the middle of its gap.
  void DrawGaps() {
    for (size_t i = 0; i < stacks_.size(); ++i) {
      const double angle = AngleOf(stacks_[i].node + EdgesAfter(i) / 2.0);
      const std::string gap = absl::StrCat(EdgesAfter(i) - 1);
      Point at = At(angle, 6);
      at.x += std::sin(kTurn * angle) * (TextWidth(gap) / 2 - 2);
      drawing_.Add(Label{at, gap, ink::kFaint});
    }
  }

  // Arrows over one edge get a lane each, and all stop short of their node, so
  // that two which meet there do not touch.
  void DrawArrows() {
    std::map<int, int> lanes_taken;
    for (const auto kind : {&Robot::move, &Robot::pending}) {
      for (const Stack& stack : stacks_) {
        for (const int sign : {1, -1}) {
          if (!stack.Goes(kind, Toward(sign))) continue;
          const int edge = board_.ring.Wrap(stack.node + std::min(sign, 0));
          const double out = -9.5 - 4 * lanes_taken[edge]++;
          const double edge_angle =
              style_ == Style::kEveryNode ? 1.0 / nodes_ : AngleFor(12);
          const double reach =
              std::min(AngleFor(15, out), edge_angle - AngleFor(1.2, out));
          const double from = AngleOf(stack.node);
          const double tip = from + sign * reach;
          DrawArrow(Arc(from, tip - sign * AngleFor(kArrowHead, out), out),
                    At(tip, out), kind == &Robot::pending, drawing_);
        }
      }
    }
  }

  void DrawCrowd() {
    struct Count {
      int robots = 0;
      int movers = 0;
    };
    std::map<int64_t, Count> sectors;
    int most = 0;
    for (const Robot& robot : scene_.robots) {
      Count& count = sectors[int64_t{robot.node} * kSectors / nodes_];
      most = std::max(most, ++count.robots);
      count.movers += robot.moves() || robot.waits() ? 1 : 0;
      if (robot.crashed) DrawCrash(At(AngleOf(robot.node)), drawing_);
      if (robot.collides) DrawFault(At(AngleOf(robot.node)), drawing_);
    }
    for (const auto& [sector, count] : sectors) {
      const double angle = (static_cast<double>(sector) + 0.5) / kSectors;
      const double height =
          1.5 + (kTallestBar - 1.5) * count.robots / std::max(most, 6);
      const auto bar = [&](int robots, Ink colour) {
        drawing_.Add(
            Path{{At(angle), At(angle, height * robots / count.robots)},
                 {.line = colour, .width = 1.3}});
      };
      if (count.movers < count.robots) bar(count.robots, ink::kRobot);
      if (count.movers > 0) bar(count.movers, ink::kMover);
    }
    drawing_.Add(
        Label{centre_, absl::StrCat("tallest bar: ", most), ink::kFaint});
  }

  const Storyboard& board_;
  const Scene& scene_;
  const int nodes_;
  const std::vector<Stack> stacks_;
  const Style style_;
  const Point centre_;
  const double radius_;
  Drawing& drawing_;
};

}  // namespace

PanelRoom PanelRoom::For(const Storyboard& board) {
  if (!board.graph.is_ring()) return GraphRoom(board);
  const int nodes = board.ring.nodes;
  // Neighbours may touch, and not overlap.
  const double radius = nodes <= kMostDrawnNodes
                            ? std::max(28.0, nodes * 2 * kRobotRadius / kTurn)
                            : 38;
  double outside = 7;
  for (const Scene& scene : board.scenes) {
    const std::vector<Stack> stacks = scene.Stacks();
    const Style style = StyleOf(nodes, stacks.size());
    if (style == Style::kCrowd) {
      outside = std::max(outside, kTallestBar);
      continue;
    }
    if (style == Style::kSpread)
      outside = std::max(outside, 4 + TextWidth(absl::StrCat(nodes - 1)));
    for (const Stack& stack : stacks) {
      Drawing trial{};
      outside = std::max(
          outside, DrawTower(stack, [](double) { return Point{}; }, trial));
    }
  }
  return {radius, std::max(radius, 42.0), 1.6 * radius, outside + 2.5,
          outside + 2.5};
}

bool WritesGaps(const Storyboard& board) {
  return board.graph.is_ring() &&
         std::ranges::any_of(board.scenes, [&](const Scene& scene) {
           return StyleOf(board.ring.nodes, scene.Stacks().size()) ==
                  Style::kSpread;
         });
}

void DrawPanel(const Storyboard& board, const Scene& scene,
               const PanelRoom& room, Point centre, double radius,
               Drawing& drawing) {
  if (!board.graph.is_ring())
    return DrawGraph(board, scene, room, centre, radius, drawing);
  Panel(board, scene, centre, radius, drawing).Draw();
}

}  // namespace ringsynth::pictures
