#include <algorithm>

#include "absl/strings/str_format.h"
#include "client/cli/command.h"
#include "client/cli/json.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/ring/tuple.h"

namespace ringsynth::cli {
namespace {

void PrintSummary(const v1::Summary& summary, std::ostream& out) {
  const v1::Problem& problem = summary.problem();
  const int width = static_cast<int>(FormatCount(summary.classes()).size());
  const auto count = [&](const char* label, int64_t classes, const char* why) {
    out << absl::StrFormat("%-13s%*s%s\n", label, width, FormatCount(classes),
                           why);
  };
  const auto lost = [&](const char* label, int64_t classes, const char* why) {
    if (classes > 0) count(label, classes, why);
  };
  out << Describe(problem) << ", fewest " << Word(problem.objective()) << "\n";
  count("Classes", summary.classes(),
        "  configurations up to rotation and mirror");
  count("Won", summary.winning_classes(),
        "  the robots gather whatever the adversary does");
  count("Lost", summary.classes() - summary.winning_classes(), "");
  lost("  periodic", summary.lost().periodic(),
       "  the adversary keeps the rotation symmetry");
  lost("  edge-edge", summary.lost().edge_edge(),
       "  it keeps an axis that has no node to meet on");
  lost("  other", summary.lost().other(),
       "  it has an answer to every decision");
  out << "Worst start  " << FormatTuple(summary.worst_start()) << " takes "
      << DescribeCost(problem, summary.worst_cost()) << "\n"
      << "Strategy     " << summary.strategy_id()
      << (summary.cached() ? " (cached)\n" : "\n");
  for (const v1::StrategyRow& start : summary.starts()) {
    out << "Start        " << FormatTuple(start.gaps()) << ", "
        << Word(start.symmetry())
        << (start.gatherable()
                ? ", takes " + DescribeCost(problem, start.cost())
                : ", cannot be gathered")
        << "\n";
  }
}

absl::StatusOr<Exit> RunSynth(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::SynthesizeRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  for (const std::string& start : arguments.All("--start")) {
    RETURN_IF_ERROR(
        ReadTuple("--start", start, *request.add_starts()->mutable_gaps()));
  }
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::Summary summary, [&] {
    ProgressBar bar;
    return client.Synthesize(request, [&](const auto& now) { bar.Show(now); });
  }());
  if (!session.PrintedAsJson(summary)) PrintSummary(summary, session.out());
  return std::ranges::all_of(summary.starts(), &v1::StrategyRow::gatherable)
             ? Exit::kDone
             : Exit::kRefuted;
}

}  // namespace

Command SynthCommand() {
  return {
      .name = "synth",
      .summary = "Find the optimal strategy, and say what is won and lost.",
      .synopsis = "-k K -n N [--start GAPS]...",
      .examples = R"(  ringsynth synth -k 3 -n 10
  ringsynth synth -k 4 -n 9 --scheduler ssync --start 0,0,0,5
  ringsynth synth -k 6 -n 30 --objective rounds --json
)",
      .options =
          StrategyOptions() +
          Options{
              {.name = "--start",
               .placeholder = "GAPS",
               .help =
                   "Report on this start; exit 1 if it is lost. Repeatable.",
               .repeatable = true}},
      .run = RunSynth};
}

}  // namespace ringsynth::cli
