#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/conclusion.h"
#include "client/cli/configuration_options.h"
#include "client/cli/picture_options.h"
#include "client/cli/solve_notice.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/messages/word.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

// The text is for reading; --json has everything.
constexpr int kMostPrintedRobots = 40;
constexpr size_t kMostPrintedNames = 8;

std::string BriefList(std::vector<std::string> names,
                      absl::string_view between) {
  if (names.size() > kMostPrintedNames) {
    const size_t more = names.size() - kMostPrintedNames + 1;
    names.resize(kMostPrintedNames);
    names.back() = absl::StrCat("and ", more, " more");
  }
  return absl::StrJoin(names, between);
}

// "r0 r3 forward, r2 backward".
std::string WhoMoves(absl::Span<const int> moves) {
  std::map<int, std::vector<std::string>> movers;
  for (size_t i = 0; i < moves.size(); ++i) {
    if (moves[i] == v1::MOVE_STAY) continue;
    movers[moves[i]].push_back(absl::StrCat("r", i));
  }
  std::vector<std::string> parts;
  parts.reserve(movers.size());
  for (const auto& [move, robots] : movers) {
    parts.push_back(absl::StrCat(BriefList(robots, " "), " ",
                                 Word(static_cast<v1::Move>(move))));
  }
  return parts.empty() ? "all stay" : absl::StrJoin(parts, ", ");
}

// Where the axis crosses the ring, given in half nodes.
std::string Crossing(int64_t halves, int nodes) {
  const int64_t node = halves / 2;
  if (halves % 2 == 0) return absl::StrCat("node ", node);
  return absl::StrCat("the edge ", node, "-", (node + 1) % nodes);
}

void PrintLandmarks(int nodes, const v1::ExplainResponse& answer,
                    std::ostream& out) {
  if (answer.has_mirror_sum()) {
    out << "The axis passes through " << Crossing(answer.mirror_sum(), nodes)
        << " and " << Crossing(int64_t{answer.mirror_sum()} + nodes, nodes)
        << ".\n";
  }
  std::vector<std::string> ranges;
  for (const auto& range : answer.weber_nodes()) {
    ranges.push_back(range.first() == range.last()
                         ? absl::StrCat(range.first())
                         : absl::StrCat(range.first(), " to ", range.last()));
  }
  out << "Weber bound " << FormatCount(answer.weber_bound())
      << "; Weber nodes: " << BriefList(ranges, ", ") << ".\n";
}

void PrintRobots(int nodes, const v1::ExplainResponse& answer,
                 std::ostream& out) {
  const int width = std::max<int>(4, absl::StrCat(nodes - 1).size());
  out << absl::StrFormat("\nrobot  %*s  %-8s  view\n", width, "node", "move");
  const int printed = std::min(answer.robots_size(), kMostPrintedRobots);
  for (int i = 0; i < printed; ++i) {
    const auto& robot = answer.robots(i);
    out << absl::StrFormat("r%-4d  %*d  %-8s  %s%s\n", i, width, robot.node(),
                           Word(robot.move()), BriefTuple(robot.view()),
                           robot.disoriented() ? ", disoriented" : "");
  }
  if (printed < answer.robots_size()) {
    out << "and " << answer.robots_size() - printed << " more; see --json\n";
  }
}

void PrintDecisions(const v1::ExplainResponse& answer, std::ostream& out) {
  const bool complete = answer.decisions_complete();
  if (answer.gatherable()) {
    out << "\n"
        << (complete ? "" : "At least ")
        << Counted(answer.optimal_decisions_size(), "optimal decision")
        << ":\n";
  } else {
    out << "\nThe adversary's answer to " << (complete ? "each" : "some")
        << " of the decisions in which a robot moves:\n";
  }
  const char* note = "  (the strategy's)";
  for (const auto& decision : answer.optimal_decisions()) {
    out << "  " << WhoMoves(decision.moves()) << std::exchange(note, "")
        << "\n";
  }
  for (const auto& refutation : answer.refutations()) {
    const std::string decided = WhoMoves(refutation.moves());
    const bool as_decided =
        std::ranges::equal(refutation.moves(), refutation.answer());
    out << "  " << decided << ": "
        << (as_decided ? "all of them act" : WhoMoves(refutation.answer()))
        << " -> " << BriefTuple(refutation.gaps()) << ", "
        << Word(refutation.symmetry()) << ", lost\n";
  }
}

// For a class that SSYNC wins.
void PrintAsyncOutlook(const v1::Problem& problem,
                       const v1::ExplainResponse& answer, std::ostream& out) {
  out << "\nUnder ssync it takes "
      << DescribeCost(problem, answer.ssync_cost());
  if (answer.gatherable()) {
    out << (answer.optimal_decisions().empty()
                ? ". A cheaper algorithm than this one may exist.\n"
                : ", so this is optimal.\n");
    return;
  }
  out << ".\n";
  for (const v1::ClassName& rival : answer.rivals()) {
    out << "In conflict with " << BriefTuple(rival.gaps()) << "\n";
  }
  if (answer.outlook() == v1::OUTLOOK_IMPOSSIBLE) {
    out << "Stale moves defeat every algorithm; ringsynth export --format "
           "dimacs writes the evidence.\n";
  }
}

void PrintObservations(const v1::Problem& problem,
                       const v1::ExplainResponse& answer, std::ostream& out) {
  const auto graphs = GraphsIn(problem).value_or(std::vector<Graph>());
  const auto name = [&](int node) {
    return graphs.size() == 1 && node >= 0 && node < graphs[0].nodes()
               ? graphs[0].NodeName(node)
               : absl::StrCat(node);
  };
  const auto decision = [](const v1::ExplainResponse::Robot& robot) {
    const bool relights = robot.new_light() != robot.light();
    return MoveText(robot) + (relights ? ", " + robot.new_light() : "");
  };
  int node_width = 4;
  int decision_width = 11;
  for (const auto& robot : answer.robots()) {
    if (graphs.empty()) break;
    node_width = std::max<int>(node_width, name(robot.node()).size());
    decision_width = std::max<int>(decision_width, decision(robot).size());
  }
  out << absl::StrFormat("\nrobot  %*s  %-*s  observes\n", node_width, "node",
                         decision_width, "decides");
  for (int i = 0; i < answer.robots_size(); ++i) {
    const auto& robot = answer.robots(i);
    out << absl::StrFormat(
        "r%-4d  %*s  %-*s  %s%s%s%s\n", i, node_width, name(robot.node()),
        decision_width, decision(robot), Printable(robot.observation()),
        robot.disoriented() ? ", disoriented" : "",
        robot.rule().empty() ? "" : "; by " + Printable(robot.rule()),
        robot.has_reached() && !robot.reached()
            ? "; no run from a served start shows this"
            : "");
  }
}

void PrintClass(const v1::Problem& problem, const v1::ExplainResponse& answer,
                bool cut_short, std::ostream& out) {
  PrintLandmarks(problem.nodes(), answer, out);
  PrintRobots(problem.nodes(), answer, out);
  if (answer.has_ssync_cost()) {
    PrintAsyncOutlook(problem, answer, out);
  } else if (!answer.optimal_decisions().empty() ||
             answer.outlook() == v1::OUTLOOK_IMPOSSIBLE) {
    PrintDecisions(answer, out);
    if (cut_short) out << "A limit cut this list short; see --max-decisions.\n";
  }
}

absl::StatusOr<Exit> RunExplain(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(auto request, ReadRequest<v1::ExplainRequest>(
                                     arguments, Places::kAreTheConfiguration));
  ASSIGN_OR_RETURN(*request.mutable_configuration(),
                   ReadConfiguration(arguments, request.problem()));
  if (const auto text = arguments.Get("--max-decisions")) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("--max-decisions", ParseInteger(*text, 1, 10'000)));
    request.set_max_decisions(static_cast<int>(most));
  }
  RETURN_IF_ERROR(CheckPictureOptions(arguments));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::ExplainResponse answer, [&] {
    const SolveNotice notice(client, request);
    return Concluded(client.Explain(request));
  }());
  const v1::Problem& problem =
      answer.has_problem() ? answer.problem() : request.problem();
  RETURN_IF_ERROR(DrawPortrait(session, problem, answer));
  // Observations come in place of views, and of all that views tell.
  if (!answer.robots(0).observation().empty()) {
    if (!session.PrintedAsJson(
            answer,
            {"mirror_sum", "gatherable", "lower_bound", "weber_bound",
             "weber_nodes", "view", "views_complete", "optimal_decisions",
             "refutations", "decisions_complete", "ssync_cost"})) {
      PrintObservations(problem, answer, session.out());
    }
  } else if (!session.PrintedAsJson(answer)) {
    // Only where costs are the least there are can all optima be listed.
    const bool whole_list =
        !answer.gatherable() ||
        answer.conclusion().costs() == v1::Conclusion::COSTS_LEAST;
    PrintClass(problem, answer, whole_list && !answer.decisions_complete(),
               session.out());
  }
  return Conclude(session, answer.conclusion());
}

}  // namespace

Command ExplainCommand() {
  return {.name = "explain",
          .summary = "Show why a configuration is won or lost.",
          .synopsis = "[FILE] --config GAPS | -n N --positions NODES",
          .examples = R"(  ringsynth explain -k 3 -n 10 --positions 0,2,5
  ringsynth explain --config 0,0,0,1 --scheduler ssync
  ringsynth explain paper.rules --config 1,2,4
  ringsynth explain -k 3 -n 10 --config -1,4,4 --picture tower.tex
)",
          .options = StrategyOptions() + StartOption() +
                     ConfigurationOptions() +
                     Options{{"--max-decisions", "COUNT",
                              "List no more than this many (default 100)."}} +
                     PictureOptions(),
          .run = RunExplain,
          .most_operands = 1};
}

}  // namespace ringsynth::cli
