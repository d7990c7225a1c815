#include "client/pictures/storyboard.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"
#include "common/wire/wire.h"

namespace ringsynth::pictures {
namespace {

using Action = v1::Run::Action;

absl::StatusOr<std::vector<Robot>> RobotsAt(Ring ring,
                                            absl::Span<const int> positions,
                                            absl::Span<const int> pending) {
  RETURN_IF_ERROR(Configuration::FromPositions(ring, positions).status());
  if (!pending.empty() && pending.size() != positions.size()) {
    return BadInput("pending has ", Counted(pending.size(), "move"), " for ",
                    Counted(ring.robots, "robot"));
  }
  std::vector<Robot> robots;
  for (const int node : positions) robots.push_back({node});
  for (size_t i = 0; i < pending.size(); ++i) {
    ASSIGN_OR_RETURN(robots[i].pending,
                     FromWire(static_cast<v1::Move>(pending[i])));
  }
  return robots;
}

// "look, plan forward* [close_in]".
std::string Deed(const Action& action, Move move) {
  const bool stays = move == Move::kStay;
  const bool looks = action.phase() == Action::PHASE_LOOK;
  std::string deed =
      absl::StrCat(looks ? "look, " : "", looks && !stays ? "plan " : "",
                   Name(move), action.disoriented() && !stays ? "*" : "");
  if (!action.rule().empty()) {
    absl::StrAppend(&deed, " [", Printable(action.rule()), "]");
  }
  return deed;
}

std::string Actors(const std::vector<int>& robots) {
  if (robots.size() > 4) return Counted(robots.size(), "robot");
  return absl::StrCat("r", absl::StrJoin(robots, " r"));
}

absl::Status Enact(const v1::Run::Step& step, Scene& scene) {
  std::map<std::string, std::vector<int>> actors;
  std::vector<std::string> deeds;
  for (const Action& action : step.actions()) {
    if (action.robot() < 0 || action.robot() >= scene.robots.size()) {
      return BadInput("there is no robot ", action.robot());
    }
    ASSIGN_OR_RETURN(const Move move, FromWire(action.move()));
    Robot& robot = scene.robots[action.robot()];
    robot.looks = action.phase() == Action::PHASE_LOOK;
    robot.move = robot.looks ? Move::kStay : move;
    robot.pending = robot.looks ? move : Move::kStay;
    const auto [entry, is_new] = actors.try_emplace(Deed(action, move));
    if (is_new) deeds.push_back(entry->first);
    entry->second.push_back(action.robot());
  }
  for (const std::string& deed : deeds) {
    scene.caption.push_back(absl::StrCat(Actors(actors[deed]), ": ", deed));
  }
  return absl::OkStatus();
}

absl::Status End(const v1::Run& run, Storyboard& board) {
  Scene& last = board.scenes.back();
  const std::string steps = Counted(run.steps_size(), "step");
  switch (run.ending()) {
    case v1::Run::ENDING_GATHERED:
      last.heading = "gathered";
      board.ending = absl::StrCat("Gathered on node ", last.robots[0].node,
                                  " after ", steps, ".");
      return absl::OkStatus();
    case v1::Run::ENDING_DEADLOCK:
      last.heading = "deadlock";
      board.ending = "Deadlock: no robot will ever move.";
      return absl::OkStatus();
    case v1::Run::ENDING_TRUNCATED:
      last.heading = "cut short";
      board.ending = absl::StrCat("Cut short after ", steps, ".");
      return absl::OkStatus();
    case v1::Run::ENDING_LOOP:
      break;
    default:
      return BadInput("the run has no known ending");
  }
  const int start = run.loop_start();
  if (!run.has_loop_start() || start < 0 || start >= run.steps_size()) {
    return BadInput("loop_start is not one of the ", steps);
  }
  board.loop_start = start;
  for (int i = start; i <= run.steps_size(); ++i) {
    board.scenes[i].in_loop = true;
  }
  board.scenes[start].heading += ", loop";
  last.heading = absl::StrCat("as step ", start);
  board.ending = absl::StrCat("Loops for ever from step ", start);
  if (run.loop_rotation() != 0) {
    const std::string turn = Counted(run.loop_rotation(), "node");
    last.caption = {absl::StrCat("turned by ", turn)};
    absl::StrAppend(&board.ending, ", ", turn, " further each time");
  }
  board.ending += ".";
  return absl::OkStatus();
}

}  // namespace

bool Stack::Goes(Move Robot::* kind, Move way) const {
  return std::ranges::any_of(robots, [&](const Robot& robot) {
    return robot.*kind == way || robot.*kind == Move::kEither;
  });
}

std::vector<Stack> Scene::Stacks() const {
  std::map<int, std::vector<int>> numbers_at;
  for (int i = 0; i < robots.size(); ++i) {
    numbers_at[robots[i].node].push_back(i);
  }
  std::vector<Stack> stacks;
  for (const auto& [node, numbers] : numbers_at) {
    stacks.push_back({node, numbers});
    for (const int i : numbers) stacks.back().robots.push_back(robots[i]);
  }
  return stacks;
}

absl::StatusOr<Storyboard> Storyboard::Of(const v1::Run& run) {
  ASSIGN_OR_RETURN(const Ring ring, Ring::Of(run.start_size(), run.nodes()));
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(run.scheduler()));
  Storyboard board{
      ring, absl::StrCat(Counted(ring.robots, "robot"), " on ",
                         Counted(ring.nodes, "node"), ", ", Name(scheduler))};
  ASSIGN_OR_RETURN(board.scenes.emplace_back().robots,
                   In("start", RobotsAt(ring, run.start(), {})));
  for (const v1::Run::Step& step : run.steps()) {
    const std::string name = absl::StrCat("step ", board.scenes.size() - 1);
    board.scenes.back().heading = name;
    RETURN_IF_ERROR(In(name, Enact(step, board.scenes.back())));
    ASSIGN_OR_RETURN(
        board.scenes.emplace_back().robots,
        In(name, RobotsAt(ring, step.positions(), step.pending())));
  }
  RETURN_IF_ERROR(End(run, board));
  return board;
}

std::vector<Scene> Storyboard::Abridged(size_t most) const {
  if (scenes.size() <= most) return scenes;
  // Grow outward from the scenes that matter most.
  std::vector<bool> kept(scenes.size());
  size_t left = most;
  for (size_t distance = 0; left > 0; ++distance) {
    for (const size_t i : {distance, scenes.size() - 1 - distance,
                           loop_start.value_or(0) + distance}) {
      if (left == 0 || i >= kept.size() || kept[i]) continue;
      kept[i] = true;
      --left;
    }
  }
  std::vector<Scene> shown;
  size_t previous = 0;
  for (size_t i = 0; i < scenes.size(); ++i) {
    if (!kept[i]) continue;
    if (i > previous + 1) {
      shown.back().caption.push_back(absl::StrCat(
          "then ", Counted(i - previous - 1, "step"), " not shown"));
    }
    shown.push_back(scenes[i]);
    previous = i;
  }
  return shown;
}

}  // namespace ringsynth::pictures
