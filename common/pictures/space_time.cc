#include "common/pictures/space_time.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/pictures/signs.h"
#include "common/pictures/tower.h"
#include "common/pictures/typeset.h"

namespace ringsynth::pictures {
namespace {

constexpr double kRuler = 22;  // From the top to the first row.
constexpr double kRowEnd = 9;
constexpr double kUsualPitch = 17;
constexpr double kLeastSignPitch = 14;

std::string RowName(const Scene& scene) {
  return absl::StrCat("step ", scene.number);
}

double WidestSign(const Storyboard& board) {
  double widest = 2 * kRobotRadius;
  for (const Scene& scene : board.scenes) {
    for (const Stack& stack : scene.Stacks()) {
      if (stack.robots.size() > 1)
        widest = std::max(widest, TextWidth(TowerText(stack)));
    }
  }
  return widest;
}

// The least of 1, 2, 5, 10, 20 and so on units that spans `length`.
int64_t RoundStride(double unit, double length) {
  for (int64_t power = 1;; power *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (static_cast<double>(digit * power) * unit >= length)
        return digit * power;
    }
  }
}

class Diagram {
 public:
  Diagram(const Storyboard& board, bool captions, double height, Drawing& sheet)
      : board_(board),
        scenes_(board.scenes),
        nodes_(board.ring.nodes),
        sheet_(sheet) {
    // Steps that are left out take two rows.
    for (size_t i = 0; i < scenes_.size(); ++i)
      rows_.push_back(i == 0 ? 0 : rows_.back() + (Follows(i) ? 1 : 3));
    const double pitch_room =
        std::max(height - kRuler - kRowEnd, 60.0) / std::max(rows_.back(), 1);
    const double margin = TextWidth(RowName(scenes_.back())) + 6;
    const double sign = WidestSign(board);
    const double room = sheet.width - margin - 3;
    cell_ = std::min(room / nodes_, std::max(sign + 3, 16.0));
    signs_ = cell_ >= sign;
    pitch_ = std::min(pitch_room, kUsualPitch);
    double spare = room - cell_ * nodes_;
    if (captions && spare > 70) spare -= FitCaptions(spare, pitch_room);
    if (captions_.empty()) {
      cell_ = std::min(room / nodes_, 1.5 * cell_);
      spare = room - cell_ * nodes_;
    }
    left_ = margin + spare / 2;
    top_ = sheet.height + kRuler;
    sheet.height = Y(scenes_.size() - 1) + kRowEnd;
  }

  Detail Draw() {
    const auto loop = std::ranges::find(scenes_, true, &Scene::in_loop);
    if (loop != scenes_.end()) {
      sheet_.AddBox({left_, Y(loop - scenes_.begin()) - std::min(8.0, pitch_)},
                    {left_ + cell_ * nodes_, sheet_.height - 1}, {ink::kLoop});
    }
    DrawNodes();
    for (size_t robot = 0; robot < scenes_[0].robots.size(); ++robot)
      DrawLine(robot);
    // Where rows are close, only some have room for signs and a number.
    const int64_t stride = RoundStride(pitch_, kLeastSignPitch);
    const size_t last = scenes_.size() - 1;
    double taken = -kLeastSignPitch;
    for (size_t i = 0; i <= last; ++i) {
      const bool due = scenes_[i].number % stride == 0 &&
                       Y(i) - taken > kLeastSignPitch - 1 &&
                       Y(last) - Y(i) > kLeastSignPitch - 1;
      if (!due && i != 0 && i != last) continue;
      taken = Y(i);
      DrawRow(i);
    }
    return {.rings = false, .robots = signs_, .captions = !captions_.empty()};
  }

 private:
  bool Follows(size_t i) const {
    return scenes_[i].number == scenes_[i - 1].number + 1;
  }
  double X(double node) const { return left_ + (node + 0.5) * cell_; }
  double Y(size_t i) const { return top_ + rows_[i] * pitch_; }

  // Captions go beside their rows if all fit. Returns the width that they take.
  double FitCaptions(double room, double pitch_room) {
    constexpr double kIndent = 6;
    double pitch = std::max(pitch_, kLeastSignPitch);
    double width = 0;
    for (const Scene& scene : scenes_) {
      const auto& lines = captions_.emplace_back(
          Wrapped(absl::StrJoin(scene.caption, "; "), room - kIndent));
      pitch =
          std::max(pitch, kLineHeight * static_cast<double>(lines.size()) + 2);
      for (const std::string& line : lines)
        width = std::max(width, TextWidth(line) + kIndent);
      if (pitch > pitch_room) {
        captions_.clear();
        return 0;
      }
    }
    pitch_ = pitch;
    return width;
  }

  void DrawNodes() {
    const double bottom = Y(scenes_.size() - 1);
    for (int node = 0; node < nodes_ && nodes_ <= kMostDiagramNodes; ++node) {
      const auto first = std::ranges::partition_point(
          scenes_,
          [&](const Scene& scene) { return !board_.Visited(scene, node); });
      if (first == scenes_.end()) continue;
      sheet_.Add(
          Path{{{X(node), Y(first - scenes_.begin())}, {X(node), bottom}},
               {.line = kVisitedLine.line,
                .width = std::min(kVisitedLine.width, cell_)}});
    }
    const double y = top_ - 14;
    sheet_.Add(Label{{left_ - 4, y}, "node", ink::kFaint, Label::Anchor::kEnd});
    const double needed = TextWidth(absl::StrCat(nodes_ - 1)) + 4;
    const int64_t stride = RoundStride(cell_, needed);
    for (int64_t node = 0; node < nodes_; node += signs_ ? 1 : stride) {
      const double x = X(static_cast<double>(node));
      sheet_.Add(Path{{{x, top_ - 8}, {x, bottom}},
                      {.line = ink::kGuide, .width = 0.4}});
      if (node % stride == 0 && x + needed / 2 - 2 <= sheet_.width)
        sheet_.Add(Label{{x, y}, absl::StrCat(node), ink::kFaint});
    }
  }

  // In straight pieces: a robot that keeps its pace needs only one.
  void DrawLine(size_t robot) {
    const auto at = [&](size_t i) { return scenes_[i].robots[robot]; };
    const auto advance = [&](size_t i) { return at(i).node - at(i - 1).node; };
    for (size_t from = 0, to = 1; to < scenes_.size(); from = to++) {
      const int by = advance(to);
      const bool wraps = std::abs(by) > 1;
      while (Follows(to) && !wraps && to + 1 < scenes_.size() &&
             Follows(to + 1) && advance(to + 1) == by &&
             at(to).crashed == at(from).crashed) {
        ++to;
      }
      const Point start = {X(at(from).node), Y(from)};
      const Point end = {X(at(to).node), Y(to)};
      if (!Follows(to)) continue;
      const Paint paint = {.line = by == 0 ? ink::kRobot : ink::kMover,
                           .width = 1,
                           .dashed = at(from).crashed};
      if (!wraps) {
        sheet_.Add(Path{{start, end}, paint});
        continue;
      }
      const double half = by < 0 ? cell_ / 2 : -cell_ / 2;
      const double y = (start.y + end.y) / 2;
      sheet_.Add(Path{{start, {start.x + half, y}}, paint});
      sheet_.Add(Path{{{end.x - half, y}, end}, paint});
    }
  }

  void DrawRow(size_t i) {
    const Scene& scene = scenes_[i];
    sheet_.Add(Label{
        {left_ - 4, Y(i)}, RowName(scene), ink::kText, Label::Anchor::kEnd});
    if (scene.missed &&
        (i == 0 || i + 1 == scenes_.size() || !scenes_[i - 1].missed)) {
      DrawFault({X(*scene.missed), Y(i)}, sheet_);
    }
    for (const Stack& stack : scene.Stacks())
      DrawSign(stack, {X(stack.node), Y(i)}, i + 1 == scenes_.size());
    if (captions_.empty()) return;
    const auto lines = static_cast<double>(captions_[i].size());
    Point at = {X(nodes_ - 0.5) + 6, Y(i) - kLineHeight * (lines - 1) / 2};
    for (const std::string& line : captions_[i]) {
      sheet_.Add(Label{at, line, ink::kText, Label::Anchor::kStart});
      at.y += kLineHeight;
    }
  }

  void DrawSign(const Stack& stack, Point at, bool last) {
    const Robot robot = Merged(stack.robots);
    if (signs_ && stack.robots.size() == 1)
      return DrawRobot(at, robot, NameOf(robot, stack.numbers[0]), sheet_);
    if (robot.collides) DrawFault(at, sheet_);
    if (robot.crashed && (signs_ || last)) DrawCrash(at, sheet_);
    if (!signs_) {
      if (last) sheet_.Add(Disc{at, 1.3, {ink::kRobot}});
      return;
    }
    DrawTowerBox(stack, at, sheet_);
  }

  const Storyboard& board_;
  const std::vector<Scene>& scenes_;
  const int nodes_;
  Drawing& sheet_;
  std::vector<int> rows_;
  std::vector<std::vector<std::string>> captions_;  // Empty without room.
  double cell_;                                     // From node to node.
  double pitch_;                                    // From row to row.
  bool signs_;  // Nodes are far enough apart for the robots' signs.
  double left_;
  double top_;
};

}  // namespace

Detail AddSpaceTime(const Storyboard& board, bool captions, double height,
                    Drawing& sheet) {
  return Diagram(board, captions, height, sheet).Draw();
}

}  // namespace ringsynth::pictures
