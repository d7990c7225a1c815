#include "client/pictures/panel.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"

namespace ringsynth::pictures {
namespace {

constexpr double kRadius = 72;
// Angles are in turns. This is one unit of length along the ring.
constexpr double kUnit = 1 / (2 * std::numbers::pi * kRadius);
constexpr int kMostDrawnNodes = 30;
constexpr int kMostSpreadTowers = 12;
constexpr int kMostStacked = 3;
constexpr int kSectors = 120;

bool IsMover(const Robot& robot) { return robot.move != Move::kStay; }
bool IsPending(const Robot& robot) { return robot.pending != Move::kStay; }

class Panel {
 public:
  Panel(const Storyboard& board, const Scene& scene, Point centre,
        std::vector<Shape>& shapes)
      : board_(board),
        nodes_(board.ring.nodes),
        stacks_(scene.Stacks()),
        style_(nodes_ <= kMostDrawnNodes             ? Style::kEveryNode
               : stacks_.size() <= kMostSpreadTowers ? Style::kSpread
                                                     : Style::kCrowd),
        size_(style_ == Style::kEveryNode ? std::min(9.0, 0.47 / kUnit / nodes_)
                                          : 9),
        centre_(centre),
        shapes_(shapes) {}

  void Draw() {
    Add(Disc{centre_, kRadius, {.line = Ink::kFaint}});
    DrawLandmarks();
    if (style_ == Style::kCrowd) return DrawCrowd();
    if (style_ == Style::kEveryNode) {
      DrawNodes();
    } else {
      DrawGaps();
    }
    for (const Stack& stack : stacks_) {
      DrawArrows(stack);
      DrawStack(stack);
    }
  }

 private:
  enum class Style {
    kEveryNode,
    kSpread,  // Towers are kept apart, and the gaps are written out.
    kCrowd,   // To scale, with a bar for the robots in each sector.
  };

  void Add(Shape shape) { shapes_.push_back(std::move(shape)); }

  Point At(double angle, double radius) const {
    const double radians = 2 * std::numbers::pi * angle;
    return {centre_.x + radius * std::sin(radians),
            centre_.y - radius * std::cos(radians)};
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
    const double reserve = count * 26 * kUnit;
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

  std::vector<Point> Arc(double from, double to, double radius) const {
    const int pieces = 2 + static_cast<int>(std::abs(to - from) * 60);
    std::vector<Point> points;
    for (int i = 0; i <= pieces; ++i) {
      points.push_back(At(from + (to - from) * i / pieces, radius));
    }
    return points;
  }

  void DrawLandmarks() {
    if (board_.mirror_sum) {
      const double angle = AngleOf(*board_.mirror_sum / 2.0);
      Add(Path{{At(angle, kRadius + 34), At(angle + 0.5, kRadius + 34)},
               {.line = Ink::kFaint, .dashed = true}});
    }
    for (const auto [first, last] : board_.weber_nodes) {
      const int end = last < first ? last + nodes_ : last;
      if (end > first) {
        Add(Path{Arc(AngleOf(first), AngleOf(end), kRadius),
                 {.line = Ink::kWeber, .width = 4}});
      }
      const double radius = style_ == Style::kCrowd ? 4 : size_ + 3;
      Add(Disc{At(AngleOf(first), kRadius), radius, {Ink::kWeber}});
      if (end > first) {
        Add(Disc{At(AngleOf(end), kRadius), radius, {Ink::kWeber}});
      }
    }
  }

  void DrawNodes() {
    const int stride = nodes_ <= 14 ? 1 : 5;
    for (int node = 0; node < nodes_; ++node) {
      Add(Disc{At(AngleOf(node), kRadius), 3.5, {Ink::kPaper, Ink::kFaint}});
      if (node % stride == 0 && 2 * (nodes_ - node) > stride) {
        Add(Label{At(AngleOf(node), kRadius - 31), absl::StrCat(node), 10,
                  Ink::kFaint});
      }
    }
  }

  // Outside the ring, each in the middle of its gap. A long number belongs to
  // a long gap, which has the room.
  void DrawGaps() {
    for (size_t i = 0; i < stacks_.size(); ++i) {
      const double angle = AngleOf(stacks_[i].node + EdgesAfter(i) / 2.0);
      const std::string gap = absl::StrCat(EdgesAfter(i) - 1);
      const double half_width = 2.4 * static_cast<double>(gap.size());
      Point centre = At(angle, kRadius + 10);
      centre.x += (centre.x - centre_.x) / kRadius * (half_width - 4);
      const double room = kPanelSide / 2 - half_width;
      centre.x = std::clamp(centre.x, centre_.x - room, centre_.x + room);
      Add(Label{centre, gap, gap.size() > 6 ? 7.0 : 10.0, Ink::kFaint});
    }
  }

  void DrawArrows(const Stack& stack) {
    const double from = AngleOf(stack.node);
    const double reach = std::min(
        30 * kUnit, style_ == Style::kEveryNode ? 1.0 / nodes_ : 24 * kUnit);
    for (const Move way : {Move::kForward, Move::kBackward}) {
      const double sign = way == Move::kForward ? 1 : -1;
      const auto arrow = [&](double radius, bool pending) {
        const double tip = from + sign * reach;
        const double neck = tip - sign * 9 * kUnit;
        Add(Path{Arc(from, neck, radius),
                 {.line = Ink::kMover, .width = 1.8, .dashed = pending}});
        Add(Path{
            {At(tip, radius), At(neck, radius + 3.5), At(neck, radius - 3.5)},
            {pending ? Ink::kPaper : Ink::kMover, Ink::kMover}});
      };
      if (stack.Goes(&Robot::pending, way)) arrow(kRadius - 21, true);
      if (stack.Goes(&Robot::move, way)) arrow(kRadius - 15, false);
    }
  }

  void DrawRobots(Point centre, double radius, const std::string& text,
                  absl::Span<const Robot> robots) {
    const bool moves = std::ranges::any_of(robots, IsMover);
    const bool waits = !moves && std::ranges::any_of(robots, IsPending);
    if (std::ranges::any_of(robots, &Robot::looks)) {
      Add(Disc{centre, radius + 3, {.line = Ink::kText}});
    }
    const Ink ink = moves || waits ? Ink::kMover : Ink::kRobot;
    Add(Disc{centre, radius - 0.6, {waits ? Ink::kPaper : ink, ink, 1.2}});
    const double fit = 3 * radius / static_cast<double>(text.size());
    Add(Label{centre, text, std::min(1.15 * radius, fit),
              waits ? ink : Ink::kPaper, true});
  }

  void DrawStack(const Stack& stack) {
    const double angle = AngleOf(stack.node);
    if (stack.robots.size() > kMostStacked) {
      DrawRobots(At(angle, kRadius), size_, "", stack.robots);
      Add(Label{At(angle, kRadius + size_ + 18),
                absl::StrCat("\u00d7", stack.robots.size()), 11, Ink::kText,
                true});
      return;
    }
    double radius = kRadius;
    for (size_t i = 0; i < stack.robots.size(); ++i, radius += 2 * size_) {
      DrawRobots(At(angle, radius), size_, absl::StrCat("r", stack.numbers[i]),
                 {&stack.robots[i], 1});
    }
  }

  void DrawCrowd() {
    struct Count {
      int robots = 0;
      int movers = 0;
    };
    std::map<int64_t, Count> sectors;
    int most = 0;
    for (const Stack& stack : stacks_) {
      Count& count = sectors[int64_t{stack.node} * kSectors / nodes_];
      for (const Robot& robot : stack.robots) {
        most = std::max(most, ++count.robots);
        count.movers += IsMover(robot) || IsPending(robot) ? 1 : 0;
      }
    }
    for (const auto& [sector, count] : sectors) {
      const double angle = (static_cast<double>(sector) + 0.5) / kSectors;
      const double height = 3 + 33.0 * count.robots / std::max(most, 6);
      const auto bar = [&](int robots, Ink ink) {
        const double top = kRadius + height * robots / count.robots;
        Add(Path{{At(angle, kRadius), At(angle, top)},
                 {.line = ink, .width = 2.6}});
      };
      if (count.movers < count.robots) bar(count.robots, Ink::kRobot);
      if (count.movers > 0) bar(count.movers, Ink::kMover);
    }
    Add(Label{{centre_.x, centre_.y + 22},
              absl::StrCat("tallest bar: ", most),
              10,
              Ink::kFaint});
  }

  const Storyboard& board_;
  const int nodes_;
  const std::vector<Stack> stacks_;
  const Style style_;
  const double size_;  // The radius of a robot.
  const Point centre_;
  std::vector<Shape>& shapes_;
};

}  // namespace

void DrawPanel(const Storyboard& board, const Scene& scene, Point centre,
               std::vector<Shape>& shapes) {
  Panel(board, scene, centre, shapes).Draw();
}

}  // namespace ringsynth::pictures
