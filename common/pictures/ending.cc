#include "common/pictures/ending.h"

#include <ranges>

#include "common/base/status.h"
#include "common/base/units.h"

namespace ringsynth::pictures {
namespace {

using Violation = v1::Run::Violation;

// "7", or on a grid or a torus "7 (row 1, column 3)".
std::string NodeWords(const Graph& graph, int node) {
  if (!graph.patch(1).in_plane) return graph.NodeName(node);
  return absl::StrCat(node, " (row ", node / graph.columns(), ", column ",
                      node % graph.columns(), ")");
}

absl::Status TellLoop(const v1::Run& run, Storyboard& board) {
  const int start = run.loop_start();
  if (!run.has_loop_start() || start < 0 || start >= run.steps_size()) {
    return BadInput("loop_start is not one of the ",
                    Counted(run.steps_size(), "step"));
  }
  board.loop_start = start;
  for (int i = start; i <= run.steps_size(); ++i) {
    board.scenes[i].in_loop = true;
  }
  board.scenes[start].heading += ", loop";
  Scene& last = board.scenes.back();
  last.heading = absl::StrCat("as step ", start);
  board.ending = absl::StrCat("Loops for ever from step ", start);
  if (run.loop_rotation() != 0) {
    if (!board.graph.is_ring())
      return BadInput("only a ring has a loop_rotation");
    const std::string turn = Counted(run.loop_rotation(), "node");
    last.caption = {absl::StrCat("turned by ", turn)};
    absl::StrAppend(&board.ending, ", ", turn, " further each time");
  }
  board.ending += ".";
  return absl::OkStatus();
}

// For a loop with no violation. Older servers state neither task nor violation.
std::string Achievement(const v1::Run& run) {
  switch (run.task()) {
    case v1::TASK_GATHER:
      return "The robots have gathered, and none moves again.";
    case v1::TASK_EXPLORE:
      return "Every node was visited, and no robot moves again.";
    case v1::TASK_PERPETUAL:
      return "Every node is visited again and again.";
    case v1::TASK_EXCLUSIVE_PERPETUAL:
      return "Every robot visits every node again and again, and none collide.";
    default:
      return "";
  }
}

absl::Status CheckViolation(const Violation& violation,
                            const Storyboard& board) {
  const Ring ring = board.ring;
  const bool pair = violation.kind() == Violation::KIND_COLLISION ||
                    violation.kind() == Violation::KIND_SWAP;
  const bool placed = pair || violation.kind() == Violation::KIND_UNVISITED ||
                      violation.kind() == Violation::KIND_ABANDONED;
  if (placed && (!violation.has_node() || violation.node() < 0 ||
                 violation.node() >= ring.nodes)) {
    return BadInput("the violation names no node of the ",
                    board.graph.is_ring() ? "ring" : "graph");
  }
  if (pair && violation.robots_size() != 2) {
    return BadInput("the violation names no pair of robots");
  }
  for (const int robot : violation.robots()) {
    if (robot < 0 || robot >= ring.robots)
      return BadInput("there is no robot ", robot);
  }
  return absl::OkStatus();
}

// Marks the node in the scenes after its last visit, and says if there was one.
bool MarkMissed(const Violation& violation, Storyboard& board) {
  for (Scene& scene : std::views::reverse(board.scenes)) {
    const int node = violation.node();
    if (violation.robots().empty()
            ? std::ranges::count(scene.robots, node, &Robot::node) > 0
            : scene.robots[violation.robots(0)].node == node) {
      return true;
    }
    scene.missed = node;
  }
  return false;
}

void TellMissed(const Violation& violation, Storyboard& board) {
  const char* const again = MarkMissed(violation, board) ? " again" : "";
  const std::string by = violation.robots().empty()
                             ? ""
                             : absl::StrCat(" by r", violation.robots(0));
  board.fault = absl::StrCat("never visited", again, by);
  board.verdict =
      absl::StrCat("Node ", NodeWords(board.graph, violation.node()), " is ",
                   board.fault, ".");
}

void TellCollision(const Violation& violation, Storyboard& board) {
  const bool swap = violation.kind() == Violation::KIND_SWAP;
  const auto [one, other] =
      std::minmax({violation.robots(0), violation.robots(1)});
  board.fault = board.scenes.back().heading = swap ? "swap" : "collision";
  board.verdict =
      absl::StrCat("Robots r", one, " and r", other,
                   swap ? " swap places between nodes " : " are both on node ",
                   NodeWords(board.graph, violation.node()));
  if (swap) {
    const std::vector<Robot>& robots = board.scenes.back().robots;
    const int far =
        board.graph.is_ring()
            ? board.ring.Wrap(violation.node() + 1)
            : robots[robots[one].node == violation.node() ? other : one].node;
    absl::StrAppend(&board.verdict, " and ", NodeWords(board.graph, far));
  }
  board.verdict += ", which the task forbids.";
  // The step that leads to it shows the pair too.
  for (Scene& scene : std::views::reverse(board.scenes) | std::views::take(2)) {
    scene.robots[one].collides = scene.robots[other].collides = true;
  }
}

void TellViolation(const v1::Run& run, Storyboard& board) {
  const Violation& violation = run.violation();
  // What is cut off may visit the node, and holds the collision.
  const bool whole = run.ending() != v1::Run::ENDING_TRUNCATED;
  switch (whole ? violation.kind() : Violation::KIND_UNSPECIFIED) {
    case Violation::KIND_APART:
      board.verdict = absl::StrCat(
          "The robots stay apart, on ",
          Counted(board.scenes.back().Stacks().size(), "node"), ".");
      return;
    case Violation::KIND_NEVER_STOP:
      board.verdict = "The robots never stop moving.";
      return;
    case Violation::KIND_UNVISITED:
    case Violation::KIND_ABANDONED:
      return TellMissed(violation, board);
    case Violation::KIND_COLLISION:
    case Violation::KIND_SWAP:
      return TellCollision(violation, board);
    default:
      board.verdict = "The whole run fails the task.";
  }
}

}  // namespace

absl::Status TellEnding(const v1::Run& run, Storyboard& board) {
  Scene& last = board.scenes.back();
  const std::string after =
      absl::StrCat(" after ", Counted(run.steps_size(), "step"));
  switch (run.ending()) {
    case v1::Run::ENDING_GATHERED:
      last.heading = "gathered";
      board.ending =
          absl::StrCat("Gathered on node ",
                       NodeWords(board.graph, last.robots[0].node), after, ".");
      break;
    case v1::Run::ENDING_EXPLORED:
      last.heading = "explored";
      board.ending = absl::StrCat(
          "Explored", after, ": every node was visited, and the robots stop.");
      break;
    case v1::Run::ENDING_DEADLOCK:
      last.heading = "deadlock";
      board.ending = "Deadlock: no robot will ever move.";
      break;
    case v1::Run::ENDING_COLLISION:
      last.heading = "collision";
      board.ending = absl::StrCat("Collision", after, ".");
      break;
    case v1::Run::ENDING_TRUNCATED:
      last.heading = "cut short";
      board.ending = absl::StrCat("Cut short", after, ".");
      break;
    case v1::Run::ENDING_LOOP:
      RETURN_IF_ERROR(TellLoop(run, board));
      board.verdict = Achievement(run);
      break;
    default:
      return BadInput("the run has no known ending");
  }
  if (run.has_violation()) {
    RETURN_IF_ERROR(CheckViolation(run.violation(), board));
    TellViolation(run, board);
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::pictures
