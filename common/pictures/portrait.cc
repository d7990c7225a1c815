#include "common/pictures/portrait.h"

#include <numeric>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/messages/problem_text.h"
#include "common/messages/word.h"
#include "common/wire/wire.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kLongestReason = 500;

// An explanation from an earlier release has no conclusion.
std::string ReasonText(const v1::Problem& problem,
                       const v1::ExplainResponse& answer) {
  const std::string& text = answer.conclusion().text();
  return text.empty() ? WhyNot(problem, answer.outlook())
                      : Printable(FirstBytes(text, kLongestReason));
}

std::string Prospect(const v1::Problem& problem,
                     const v1::ExplainResponse& answer) {
  if (!answer.gatherable()) return ReasonText(problem, answer);
  if (!answer.has_cost())
    return absl::StrCat("Gathers, at an ", WithoutCost(answer.conclusion()),
                        " cost.");
  if (answer.cost() == 0) return "The robots are gathered.";
  return absl::StrCat(
      "Gathers within ", DescribeCost(problem, answer.cost()),
      answer.cost() == answer.lower_bound()
          ? ", the lower bound."
          : absl::StrCat("; the lower bound is ",
                         FormatCount(answer.lower_bound()), "."));
}

std::string OutlookText(const v1::Problem& problem,
                        const v1::ExplainResponse& answer) {
  const std::string deed = Deed(problem);
  switch (answer.outlook()) {
    case v1::OUTLOOK_GATHERS:
      if (problem.task() > v1::TASK_EXPLORE)
        return absl::StrCat("From here the strategy ", deed, ".");
      return absl::StrCat(
          "From here the strategy ", deed, ", in ",
          WorstCostText(problem, answer.has_cost(), answer.cost()),
          " at worst.");
    case v1::OUTLOOK_IN_CONFLICT:
      return absl::StrCat("Some algorithm ", deed,
                          " from here, but none that also serves ",
                          StartsText(problem, answer.rivals()), ".");
    default:
      return ReasonText(problem, answer);
  }
}

// One algorithm may be for several rings, so it is the gaps that tell which.
absl::StatusOr<Ring> RingOf(const v1::Problem& problem, const Graph& graph,
                            const v1::ExplainResponse& answer) {
  if (!graph.is_ring()) {
    RETURN_IF_ERROR(Ring::Of(problem.robots(), kMinNodes).status());
    if (answer.robots_size() == problem.robots())
      return Ring{problem.robots(), graph.nodes()};
    return BadInput("it has ", Counted(answer.robots_size(), "robot"),
                    ", but the problem has k = ", problem.robots());
  }
  if (answer.robots_size() != problem.robots() ||
      answer.gaps_size() != problem.robots()) {
    return BadInput("it has ", Counted(answer.robots_size(), "robot"), " and ",
                    Counted(answer.gaps_size(), "gap"),
                    ", but the problem has k = ", problem.robots());
  }
  const int64_t nodes = std::accumulate(
      answer.gaps().begin(), answer.gaps().end(), int64_t{answer.gaps_size()});
  ASSIGN_OR_RETURN(const int least, NodesIn(problem));
  if (nodes < least || nodes > std::max(least, problem.last_nodes())) {
    return BadInput("its gaps are for n = ", nodes, ", and the problem is not");
  }
  return Ring::Of(problem.robots(), nodes);
}

// Of several, the one that the answer names.
absl::StatusOr<Graph> GraphShown(const v1::Problem& problem,
                                 const v1::ExplainResponse& answer) {
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, GraphsIn(problem));
  if (graphs.empty()) return Graph();
  if (answer.graph().empty() && graphs.size() == 1) return graphs[0];
  const auto found = std::ranges::find(graphs, answer.graph(), &Graph::Name);
  if (found != graphs.end()) return *found;
  return BadInput("it is on ", Quoted(answer.graph()),
                  ", and the problem is not");
}

absl::Status CheckOnRing(Ring ring, absl::string_view what, int node) {
  if (node >= 0 && node < ring.nodes) return absl::OkStatus();
  return BadInput(what, " is off the ring, at ", node);
}

absl::StatusOr<Robot> RobotIn(Ring ring, const Graph& graph,
                              const v1::ExplainResponse::Robot& message) {
  RETURN_IF_ERROR(CheckOnRing(ring, "a robot", message.node()));
  Robot robot{message.node()};
  if (message.ways().empty() || graph.is_ring()) {
    ASSIGN_OR_RETURN(robot.move,
                     MoveFrom(graph, robot.node, message.move(), std::nullopt));
  }
  for (const v1::Way& way : message.ways()) {
    std::optional<int> to;
    if (way.has_node()) to = way.node();
    ASSIGN_OR_RETURN(robot.move, MoveFrom(graph, robot.node, way.move(), to));
    if (HasPort(robot.move)) robot.ways |= OnlyPort(PortOf(robot.move));
  }
  if (message.light().empty()) return robot;
  ASSIGN_OR_RETURN(
      auto lights,
      ParseLights(message.light() + message.new_light(), 2, kMaxColours));
  lights.resize(2);
  robot.light = lights[0];
  if (lights[1] != lights[0]) robot.new_light = lights[1];
  return robot;
}

absl::Status AddLandmarks(const v1::ExplainResponse& answer,
                          Storyboard& board) {
  if (answer.has_mirror_sum()) {
    RETURN_IF_ERROR(
        CheckOnRing(board.ring, "the axis", answer.mirror_sum() / 2));
    board.mirror_sum = answer.mirror_sum();
  }
  // Each range has a robot on it.
  if (answer.weber_nodes_size() > board.ring.robots)
    return BadInput("it has more ranges of Weber nodes than robots");
  for (const auto& range : answer.weber_nodes()) {
    for (const int node : {range.first(), range.last()})
      RETURN_IF_ERROR(CheckOnRing(board.ring, "a Weber node", node));
    board.weber_nodes.push_back({range.first(), range.last()});
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Storyboard> Portrait(const v1::Problem& problem,
                                    const v1::ExplainResponse& answer) {
  ASSIGN_OR_RETURN(const Graph graph, GraphShown(problem, answer));
  ASSIGN_OR_RETURN(const Ring ring, RingOf(problem, graph, answer));
  Storyboard board{.ring = ring, .title = Describe(problem), .graph = graph};
  Scene& scene = board.scenes.emplace_back();
  for (const auto& message : answer.robots()) {
    ASSIGN_OR_RETURN(const Robot robot, RobotIn(ring, graph, message));
    scene.robots.push_back(robot);
  }
  if (!graph.is_ring() || !answer.robots(0).observation().empty()) {
    scene.caption = {"class " + StartText(problem, answer)};
    board.ending = OutlookText(problem, answer);
    return board;
  }
  scene.caption = {absl::StrCat(Word(answer.symmetry()), " class ",
                                BriefTuple(answer.gaps()))};
  board.ending = Prospect(problem, answer);
  RETURN_IF_ERROR(AddLandmarks(answer, board));
  return board;
}

}  // namespace ringsynth::pictures
