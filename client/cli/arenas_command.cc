#include "absl/strings/str_format.h"
#include "client/cli/command.h"
#include "client/cli/problem_options.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/messages/word.h"
#include "common/model/graph_text.h"

namespace ringsynth::cli {
namespace {

// Tells the arenas of one ring apart; --json has the whole list.
std::string StartsNote(const v1::StartSet& starts) {
  if (starts.kind() != v1::StartSet::KIND_UNSPECIFIED) {
    return ", from " + Word(starts.kind());
  }
  if (starts.list().empty()) return "";
  return absl::StrCat(
      ", from ", StartText(starts.list(0)),
      starts.list_size() > 1
          ? absl::StrCat(" and ", starts.list_size() - 1, " more")
          : "");
}

// Graphs of equally many nodes are described alike, but their tags differ.
std::string TagNote(const v1::Problem& problem) {
  if (problem.graphs_size() != 1) return "";
  const auto graphs = ParseGraphs({problem.graphs(0)});
  if (!graphs.ok() || graphs->front().Describe() == graphs->front().Name())
    return "";
  return " (" + graphs->front().Tag() + ")";
}

// What the columns leave out: ", explore, 2 colours, up to n = 9, any start".
std::string ModelNote(const v1::Problem& problem) {
  const std::string model = DescribeModel(problem);
  return absl::StrCat(
      problem.graphs().empty()
          ? ""
          : ", on " + DescribeGraphs(problem.graphs()) + TagNote(problem),
      model.substr(std::min(model.find(','), model.size())),
      problem.last_nodes() == 0
          ? ""
          : absl::StrCat(", up to n = ", problem.last_nodes()),
      problem.any_start() ? ", any start" : "",
      problem.method() == v1::METHOD_UNSPECIFIED
          ? ""
          : ", " + Word(problem.method()));
}

void PrintArenas(const v1::ListArenasResponse& list, std::ostream& out) {
  constexpr char kLine[] = "%4s %10s  %-9s  %-9s %14s %10s  %s\n";
  if (list.arenas().empty()) {
    out << "No solution is cached.\n";
  } else {
    out << absl::StrFormat(kLine, "k", "n", "scheduler", "objective", "classes",
                           "size", "state");
  }
  for (const v1::ArenaInfo& arena : list.arenas()) {
    const v1::Problem& problem = arena.problem();
    out << absl::StrFormat(
        kLine, absl::StrCat(problem.robots()), absl::StrCat(problem.nodes()),
        Word(problem.scheduler()), Word(problem.objective()),
        problem.graphs().empty() ? FormatCount(arena.classes()) : "-",
        FormatBytes(arena.bytes()),
        Word(arena.state()) + (arena.pinned() ? ", pinned" : "") +
            (arena.partial() ? ", partial" : "") + ModelNote(problem) +
            StartsNote(problem.starts()));
  }
  for (const v1::UploadedAlgorithm& file : list.algorithms()) {
    out << "Uploaded: " << Printable(file.strategy_id()) << ", "
        << FormatBytes(file.bytes()) << "\n";
  }
  out << "Memory: " << FormatBytes(list.memory_used_bytes()) << " of "
      << FormatBytes(list.memory_budget_bytes()) << "\n";
}

absl::StatusOr<Exit> RunEvict(Session& session) {
  v1::EvictArenaRequest request;
  request.set_strategy_id(
      session.arguments().Get("--strategy-id").value_or(""));
  if (request.strategy_id().empty() || session.arguments().Has("--nodes") ||
      session.arguments().Has("--graph")) {
    ASSIGN_OR_RETURN(*request.mutable_problem(),
                     ReadProblem(session.arguments()));
  }
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const auto response, client.EvictArena(request));
  if (!session.PrintedAsJson(response)) {
    // With its n, the key would name a ring.
    std::string key = ProblemKey(request.problem());
    if (!request.problem().graphs().empty())
      key.erase(key.find('-'),
                key.find('-', key.find('-') + 1) - key.find('-'));
    session.out() << (request.has_problem() ? key + ModelNote(request.problem())
                                            : Printable(request.strategy_id()))
                  << (response.evicted() ? " is evicted.\n"
                                         : " was not cached.\n");
  }
  return Exit::kDone;
}

absl::StatusOr<Exit> RunArenas(Session& session) {
  if (session.arguments().Has("--evict")) return RunEvict(session);
  for (const Option& option : StrategyOptions() + StartOptions()) {
    if (session.arguments().Has(option.name))
      return BadInput(option.name, " goes with --evict");
  }
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const auto list, client.ListArenas());
  if (!session.PrintedAsJson(list)) PrintArenas(list, session.out());
  return Exit::kDone;
}

}  // namespace

Command ArenasCommand() {
  return {
      .name = "arenas",
      .summary = "List the cached solutions and uploaded files, or evict one.",
      .synopsis = "[--evict -k K -n N | --evict --strategy-id ID]",
      .examples = R"(  ringsynth arenas
  ringsynth arenas --evict -k 6 -n 30 --objective rounds
)",
      .options =
          Options{{"--evict", "",
                   "Remove a solution or an uploaded file, or stop a solve."}} +
          StrategyOptions() + StartOptions(),
      .run = RunArenas};
}

}  // namespace ringsynth::cli
