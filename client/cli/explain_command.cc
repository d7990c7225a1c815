#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/configuration_options.h"
#include "client/cli/finality.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/rulebook_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/messages/word.h"
#include "common/ring/tuple.h"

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
  if (!complete && !(answer.gatherable() && IsTableFree(answer.strategy_id())))
    out << "A limit cut this list short; see --max-decisions.\n";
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

absl::StatusOr<Exit> RunExplain(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::ExplainRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  ASSIGN_OR_RETURN(*request.mutable_configuration(),
                   ReadConfiguration(arguments));
  if (const auto text = arguments.Get("--max-decisions")) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("--max-decisions", ParseInteger(*text, 1, 10'000)));
    request.set_max_decisions(static_cast<int>(most));
  }
  RETURN_IF_ERROR(CheckPictureOptions(arguments));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::ExplainResponse answer, client.Explain(request));
  if (ByObservation(request.problem())) {
    RETURN_IF_ERROR(PrintObservations(session, request.problem(), answer));
    return Conclude(session, request.problem(), answer.outlook());
  }
  RETURN_IF_ERROR(DrawPortrait(session, request.problem(), answer));
  if (session.PrintedAsJson(answer))
    return Conclude(session, request.problem(), answer.outlook());
  PrintLandmarks(request.problem().nodes(), answer, session.out());
  PrintRobots(request.problem().nodes(), answer, session.out());
  if (answer.has_ssync_cost()) {
    PrintAsyncOutlook(request.problem(), answer, session.out());
  } else if (!answer.optimal_decisions().empty() ||
             answer.outlook() == v1::OUTLOOK_IMPOSSIBLE) {
    PrintDecisions(answer, session.out());
  }
  return Conclude(session, request.problem(), answer.outlook());
}

}  // namespace

Command ExplainCommand() {
  return {.name = "explain",
          .summary = "Show why a configuration is won or lost.",
          .synopsis = "--config GAPS | -n N --positions NODES",
          .examples = R"(  ringsynth explain -k 3 -n 10 --positions 0,2,5
  ringsynth explain --config 0,0,0,1 --scheduler ssync
  ringsynth explain -k 3 -n 10 --config -1,4,4 --picture tower.tex
)",
          .options = StrategyOptions() + AsyncStartOption() +
                     ConfigurationOptions() +
                     Options{{"--max-decisions", "COUNT",
                              "List no more than this many (default 100)."}} +
                     PictureOptions(),
          .run = RunExplain};
}

}  // namespace ringsynth::cli
