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
absl::StatusOr<Ring> RingOf(const v1::Problem& problem,
                            const v1::ExplainResponse& answer) {
  if (answer.robots_size() != problem.robots() ||
      answer.gaps_size() != problem.robots()) {
    return BadInput("it has ", Counted(answer.robots_size(), "robot"), " and ",
                    Counted(answer.gaps_size(), "gap"),
                    ", but the problem has k = ", problem.robots());
  }
  const int64_t nodes = std::accumulate(
      answer.gaps().begin(), answer.gaps().end(), int64_t{answer.gaps_size()});
  if (nodes < problem.nodes() ||
      nodes > std::max(problem.nodes(), problem.last_nodes())) {
    return BadInput("its gaps are for n = ", nodes, ", and the problem is not");
  }
  return Ring::Of(problem.robots(), nodes);
}

absl::Status CheckOnRing(Ring ring, absl::string_view what, int node) {
  if (node >= 0 && node < ring.nodes) return absl::OkStatus();
  return BadInput(what, " is off the ring, at ", node);
}

absl::StatusOr<Robot> RobotIn(Ring ring,
                              const v1::ExplainResponse::Robot& message) {
  ASSIGN_OR_RETURN(const Move move, FromWire(message.move()));
  RETURN_IF_ERROR(CheckOnRing(ring, "a robot", message.node()));
  Robot robot{message.node(), move};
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
  ASSIGN_OR_RETURN(const Ring ring, RingOf(problem, answer));
  Storyboard board{.ring = ring, .title = Describe(problem)};
  Scene& scene = board.scenes.emplace_back();
  for (const auto& message : answer.robots()) {
    ASSIGN_OR_RETURN(const Robot robot, RobotIn(ring, message));
    scene.robots.push_back(robot);
  }
  if (!answer.robots(0).observation().empty()) {
    scene.caption = {"class " + StartText(answer)};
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
