#include "common/pictures/storyboard.h"

#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/observation_text.h"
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
absl::StatusOr<std::vector<Robot>> RobotsAfter(Ring ring, const Graph& graph,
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
      std::optional<int> to;
      if (i < step.pending_to_size()) to = step.pending_to(i);
      ASSIGN_OR_RETURN(robot.pending,
                       MoveFrom(graph, robot.node, step.pending(i), to));
    }
    if (!lights.empty()) robot.light = lights[i];
    if (!chosen.empty() && chosen[i] != robot.light)
      robot.pending_light = chosen[i];
    robots.push_back(robot);
  }
  return robots;
}

// Says what the robot does: "look, plan light b, forward*".
absl::StatusOr<std::string> Act(const Graph& graph, const Action& action,
                                Robot& robot) {
  std::optional<int> to;
  if (action.has_to()) to = action.to();
  ASSIGN_OR_RETURN(Move move, MoveFrom(graph, robot.node, action.move(), to));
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
    parts.push_back(absl::StrCat(FormatMove(move, graph, robot.node),
                                 robot.directed ? "*" : ""));
  if (parts.empty()) return robot.looks ? "look, stay" : "stay";
  return absl::StrCat(robot.looks ? "look, plan " : "",
                      absl::StrJoin(parts, ", "));
}

std::string Actors(const std::vector<int>& robots) {
  if (robots.size() > 4) return Counted(robots.size(), "robot");
  return absl::StrCat("r", absl::StrJoin(robots, " r"));
}

absl::Status Enact(const Graph& graph, const v1::Run::Step& step,
                   Scene& scene) {
  std::map<std::string, std::vector<int>> actors;
  std::vector<std::string> deeds;
  for (const Action& action : step.actions()) {
    if (action.robot() < 0 || action.robot() >= scene.robots.size()) {
      return BadInput("there is no robot ", action.robot());
    }
    ASSIGN_OR_RETURN(std::string deed,
                     Act(graph, action, scene.robots[action.robot()]));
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

// On a graph that is no ring.
absl::Status Follow(const Scene& before, const Scene& scene,
                    Storyboard& board) {
  for (size_t i = 0; i < scene.robots.size(); ++i) {
    const int from = before.robots[i].node;
    const int to = scene.robots[i].node;
    if (board.graph.Distance(from, to) > 1)
      return BadInput("no edge leads from node ", from, " to node ", to);
    if (board.first_visits.empty() || from == to) continue;
    board.first_visits.emplace(to, scene.number);
    board.first_walks.emplace(std::minmax(from, to), scene.number);
  }
  return absl::OkStatus();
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

absl::StatusOr<Move> MoveFrom(const Graph& graph, int node, v1::Move move,
                              std::optional<int> to) {
  if (graph.is_ring() || move == v1::MOVE_STAY) return FromWire(move);
  if (!to && graph.is_lattice() && move >= v1::MOVE_NORTH &&
      move <= v1::MOVE_WEST)
    to = graph.Neighbour(node, move - v1::MOVE_NORTH);
  if (!to || *to < 0 || *to >= graph.nodes() || graph.Distance(node, *to) != 1)
    return BadInput("a move from node ", node, " leads to no neighbour");
  return graph.MoveBetween(node, *to);
}

bool Stack::Goes(Move Robot::* kind, Move way) const {
  const PortSet port =
      kind == &Robot::move && HasPort(way) ? OnlyPort(PortOf(way)) : 0;
  return std::ranges::any_of(robots, [&](const Robot& robot) {
    return robot.*kind == way || robot.*kind == Move::kEither ||
           (robot.ways & port) != 0;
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

bool Storyboard::Visited(const Scene& scene, int node) const {
  if (const auto first = first_visits.find(node); first != first_visits.end())
    return first->second <= scene.number;
  return std::ranges::any_of(
      scene.visited, [&](Stretch stretch) { return stretch.Holds(node); });
}

absl::StatusOr<Storyboard> Storyboard::Of(const v1::Run& run) {
  v1::Problem problem;
  problem.set_nodes(run.nodes());
  if (!run.graph().empty()) problem.add_graphs(run.graph());
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, GraphsIn(problem));
  if (graphs.size() > 1) return BadInput("a run is on one graph");
  ASSIGN_OR_RETURN(const Ring ring, RingIn(problem, run.start_size()));
  problem.set_scheduler(run.scheduler());
  problem.set_task(run.task());
  ASSIGN_OR_RETURN(const ModelOptions stated, ModelOptionsIn(problem));
  const Model model = stated.Over({});
  const Graph& graph = model.graph;
  Storyboard board{
      .ring = ring,
      .title = absl::StrCat(
          Counted(ring.robots, "robot"), " on ",
          graph.is_ring() ? Counted(ring.nodes, "node") : graph.Describe(),
          ", ", model.Describe()),
      .graph = graph};

  v1::Run::Step start;
  *start.mutable_positions() = run.start();
  start.set_lights(run.start_lights());
  Scene scene;
  ASSIGN_OR_RETURN(scene.robots, In("start", RobotsAfter(ring, graph, start)));
  if (model.task != Task::kGather) {
    for (const int node : run.start()) {
      if (graph.is_ring()) {
        scene.visited.push_back({node, node});
      } else {
        board.first_visits.emplace(node, 0);
      }
    }
  }
  for (const v1::Run::Step& step : run.steps()) {
    scene.heading = absl::StrCat("step ", scene.number);
    RETURN_IF_ERROR(In(scene.heading, Enact(graph, step, scene)));
    Scene next;
    ASSIGN_OR_RETURN(next.robots,
                     In(scene.heading, RobotsAfter(ring, graph, step)));
    CarryOver(ring, scene, next);
    if (!graph.is_ring())
      RETURN_IF_ERROR(In(scene.heading, Follow(scene, next, board)));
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
  // A loop that covers a graph is often far longer than one round a ring.
  size_t tail = loop_start.value_or(scenes.size() - 1);
  const bool cuts_loop = !graph.is_ring() && scenes.size() - tail >= most;
  if (cuts_loop) tail = scenes.size() - 1;
  for (bool front = true; head + scenes.size() - tail < most; front = !front) {
    head += front ? 1 : 0;
    tail -= front ? 0 : 1;
  }
  std::vector<bool> kept(scenes.size(), true);
  for (size_t i = head; i < tail; ++i) kept[i] = false;
  if (loop_start) kept[*loop_start] = true;
  return Keeping(*this, kept);
}

Storyboard Storyboard::Sampled(size_t most) const {
  if (chosen || scenes.size() <= most) return *this;
  const size_t last = scenes.size() - 1;
  std::set<size_t> wanted = {last};
  const auto want = [&](size_t scene) {
    if (wanted.size() < most) wanted.insert(scene);
  };
  if (Shows(&Robot::collides)) want(last - 1);
  want(0);
  if (loop_start) want(*loop_start);
  const size_t parts = most - wanted.size() + 1;
  for (size_t i = 1; i < parts; ++i) want(i * last / parts);
  std::vector<bool> kept(scenes.size());
  for (const size_t scene : wanted) kept[scene] = true;
  return Keeping(*this, kept);
}

std::string Storyboard::Outcome() const {
  return verdict.empty() ? ending : absl::StrCat(ending, " ", verdict);
}

}  // namespace ringsynth::pictures
