#include "common/pictures/storyboard.h"

#include <map>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/placement.h"
#include "common/pictures/ending.h"
#include "common/wire/wire.h"

namespace ringsynth::pictures {
namespace {

using Action = v1::Run::Action;

absl::StatusOr<std::vector<Colour>> LightsIn(absl::string_view text,
                                             int robots) {
  if (text.empty()) return std::vector<Colour>();
  ASSIGN_OR_RETURN(std::vector<Colour> lights,
                   ParseLights(text, robots, kMaxColours));
  lights.resize(robots);
  return lights;
}

// The robots as `step` leaves them.
absl::StatusOr<std::vector<Robot>> RobotsAfter(Ring ring,
                                               const v1::Run::Step& step) {
  RETURN_IF_ERROR(
      Configuration::FromPositions(ring, step.positions()).status());
  if (!step.pending().empty() && step.pending_size() != ring.robots) {
    return BadInput("pending has ", Counted(step.pending_size(), "move"),
                    " for ", Counted(ring.robots, "robot"));
  }
  ASSIGN_OR_RETURN(const auto lights, LightsIn(step.lights(), ring.robots));
  ASSIGN_OR_RETURN(const auto chosen,
                   LightsIn(step.pending_lights(), ring.robots));
  std::vector<Robot> robots;
  for (int i = 0; i < ring.robots; ++i) {
    Robot robot{step.positions(i)};
    if (!step.pending().empty()) {
      ASSIGN_OR_RETURN(robot.pending, FromWire(step.pending(i)));
    }
    if (!lights.empty()) robot.light = lights[i];
    if (!chosen.empty() && chosen[i] != robot.light)
      robot.pending_light = chosen[i];
    robots.push_back(robot);
  }
  return robots;
}

// Says what the robot does: "look, plan light b, forward*".
absl::StatusOr<std::string> Act(const Action& action, Robot& robot) {
  ASSIGN_OR_RETURN(Move move, FromWire(action.move()));
  ASSIGN_OR_RETURN(const auto lights, LightsIn(action.light(), 1));
  std::optional<Colour> light;
  if (!lights.empty() && lights[0] != robot.light) light = lights[0];
  robot.pending_light.reset();
  switch (action.phase()) {
    case Action::PHASE_CRASH:
      robot.crashed = true;
      robot.pending = Move::kStay;
      return "crash";
    case Action::PHASE_LOOK:
      robot.looks = true;
      robot.pending = move;
      robot.pending_light = light;
      break;
    case Action::PHASE_LIGHT:
      robot.new_light = light;
      move = Move::kStay;
      break;
    default:
      robot.move = move;
      robot.pending = Move::kStay;
      robot.new_light = light;
  }
  robot.directed = action.disoriented() && move != Move::kStay;
  std::vector<std::string> parts;
  if (light) parts.push_back("light " + Letters({*light}));
  if (move != Move::kStay)
    parts.push_back(absl::StrCat(Name(move), robot.directed ? "*" : ""));
  if (parts.empty()) return robot.looks ? "look, stay" : "stay";
  return absl::StrCat(robot.looks ? "look, plan " : "",
                      absl::StrJoin(parts, ", "));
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
    ASSIGN_OR_RETURN(std::string deed,
                     Act(action, scene.robots[action.robot()]));
    if (!action.rule().empty()) {
      absl::StrAppend(&deed, " [", Printable(action.rule()), "]");
    }
    const auto [entry, is_new] = actors.try_emplace(deed);
    if (is_new) deeds.push_back(deed);
    entry->second.push_back(action.robot());
  }
  for (const std::string& deed : deeds) {
    scene.caption.push_back(absl::StrCat(Actors(actors[deed]), ": ", deed));
  }
  return absl::OkStatus();
}

// Crashes and visits last. A robot walks, so its visits are one stretch.
void CarryOver(Ring ring, const Scene& before, Scene& scene) {
  scene.number = before.number + 1;
  scene.visited = before.visited;
  for (size_t i = 0; i < scene.robots.size(); ++i) {
    scene.robots[i].crashed = before.robots[i].crashed;
    const int node = scene.robots[i].node;
    if (scene.visited.empty() || scene.visited[i].Holds(node)) continue;
    Stretch& visited = scene.visited[i];
    const bool forward = node == ring.Wrap(before.robots[i].node + 1);
    (forward ? visited.last : visited.first) = node;
  }
}

Storyboard Keeping(const Storyboard& board, const std::vector<bool>& kept) {
  Storyboard shown = board;
  shown.scenes.clear();
  for (size_t i = 0; i < kept.size(); ++i) {
    if (!kept[i]) continue;
    if (!shown.scenes.empty() && !kept[i - 1]) {
      Scene& previous = shown.scenes.back();
      const int hidden = board.scenes[i].number - previous.number - 1;
      previous.caption.push_back(
          absl::StrCat("then ", Counted(hidden, "step"), " not shown"));
    }
    shown.scenes.push_back(board.scenes[i]);
  }
  return shown;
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

bool Scene::Visited(int node) const {
  return std::ranges::any_of(
      visited, [&](Stretch stretch) { return stretch.Holds(node); });
}

absl::StatusOr<Storyboard> Storyboard::Of(const v1::Run& run) {
  ASSIGN_OR_RETURN(const Ring ring, Ring::Of(run.start_size(), run.nodes()));
  v1::Problem problem;
  problem.set_scheduler(run.scheduler());
  problem.set_task(run.task());
  ASSIGN_OR_RETURN(const ModelOptions stated, ModelOptionsIn(problem));
  const Model model = stated.Over({});
  Storyboard board{
      ring, absl::StrCat(Counted(ring.robots, "robot"), " on ",
                         Counted(ring.nodes, "node"), ", ", model.Describe())};

  v1::Run::Step start;
  *start.mutable_positions() = run.start();
  start.set_lights(run.start_lights());
  Scene scene;
  ASSIGN_OR_RETURN(scene.robots, In("start", RobotsAfter(ring, start)));
  if (model.task != Task::kGather) {
    for (const int node : run.start()) scene.visited.push_back({node, node});
  }
  for (const v1::Run::Step& step : run.steps()) {
    scene.heading = absl::StrCat("step ", scene.number);
    RETURN_IF_ERROR(In(scene.heading, Enact(step, scene)));
    Scene next;
    ASSIGN_OR_RETURN(next.robots, In(scene.heading, RobotsAfter(ring, step)));
    CarryOver(ring, scene, next);
    board.scenes.push_back(std::exchange(scene, std::move(next)));
  }
  board.scenes.push_back(std::move(scene));
  RETURN_IF_ERROR(TellEnding(run, board));
  return board;
}

absl::StatusOr<std::vector<bool>> Storyboard::Among(
    absl::Span<const SceneRange> ranges) const {
  const int last = static_cast<int>(scenes.size()) - 1;
  const auto find = [&](int scene) -> absl::StatusOr<int> {
    if (scene == SceneRange::kLast) return last;
    if (scene == SceneRange::kLoop) {
      if (loop_start) return *loop_start;
      return BadInput("this run has no loop");
    }
    if (scene >= 0 && scene <= last) return scene;
    return BadInput("there is no scene ", scene, "; the last is ", last);
  };
  std::vector<bool> kept(scenes.size());
  for (const SceneRange range : ranges) {
    ASSIGN_OR_RETURN(const int from, find(range.first));
    ASSIGN_OR_RETURN(const int to, find(range.last));
    if (to < from)
      return BadInput("scenes ", from, "..", to, " end before they start");
    std::fill(kept.begin() + from, kept.begin() + to + 1, true);
  }
  return kept;
}

absl::StatusOr<Storyboard> Storyboard::Only(
    absl::Span<const SceneRange> ranges) const {
  ASSIGN_OR_RETURN(const std::vector<bool> kept, Among(ranges));
  Storyboard shown = Keeping(*this, kept);
  shown.chosen = true;
  return shown;
}

Storyboard Storyboard::Abridged(size_t most) const {
  if (chosen || scenes.size() <= most) return *this;
  // The scenes from `head` up to `tail` go.
  size_t head = 1;
  size_t tail = loop_start.value_or(scenes.size() - 1);
  for (bool front = true; head + scenes.size() - tail < most; front = !front) {
    head += front ? 1 : 0;
    tail -= front ? 0 : 1;
  }
  std::vector<bool> kept(scenes.size(), true);
  for (size_t i = head; i < tail; ++i) kept[i] = false;
  return Keeping(*this, kept);
}

std::string Storyboard::Outcome() const {
  return verdict.empty() ? ending : absl::StrCat(ending, " ", verdict);
}

}  // namespace ringsynth::pictures
