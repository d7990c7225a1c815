#include "client/cli/conclusion.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "client/cli/summary_text.h"
#include "client/cli/sweep_command.h"
#include "common/base/status.h"

namespace ringsynth::cli {
namespace {

constexpr absl::string_view kFieldsOfClassCounts[] = {
    "classes", "winning_classes", "lost",      "total_cost",
    "optimal", "optimal_starts",  "not_asked", "worst_cost_at_least"};

absl::StatusOr<Exit> RunSynth(Session& session) {
  const Arguments& arguments = session.arguments();
  if (IsSweep(arguments)) return RunSweep(session);
  v1::SynthesizeRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  request.set_report_on_listed(true);
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::Summary summary, [&] {
    ProgressBar bar;
    return Concluded(
        client.Synthesize(request, [&](const auto& now) { bar.Show(now); }));
  }());
  // Rules for observations come in place of counts of classes.
  if (!session.PrintedAsJson(summary,
                             summary.has_rules()
                                 ? absl::MakeConstSpan(kFieldsOfClassCounts)
                                 : absl::Span<const absl::string_view>())) {
    PrintSummary(summary, session.out());
  }
  PrintFinality(session, summary.conclusion());
  return ExitOfVerdict(summary.conclusion());
}

}  // namespace

Command SynthCommand() {
  return {
      .name = "synth",
      .summary = "Find an algorithm, or show that there is none.",
      .synopsis = "-k K -n N [--start GAPS]...",
      .examples = R"(  ringsynth synth -k 3 -n 10
  ringsynth synth -k 4 -n 9 --scheduler ssync --start 0,0,0,5
  ringsynth synth -k 6 -n 30 --objective rounds --json
  ringsynth synth -k 4 -n 11 --scheduler async --start tower-free
  ringsynth synth -k 4 -n 9 --task explore --multiplicity weak --scheduler ssync
  ringsynth synth -k 2 -n 9 --task perpetual --visibility 1 --colours 2 --any-start
  ringsynth synth -k 2 --graph grid:3x3 --start @0.0,2.2
  ringsynth synth -k 3..5 -n 7..12 --scheduler ssync,async -o chart.tex
)",
      .options =
          StrategyOptions() +
          StartOptions(
              "A start that the algorithm must serve, as GAPS "
              "or @NODES, perhaps with :LIGHTS. Repeatable. Or a set, such as "
              "all, tower-free or rigid,tower-free.") +
          SweepOptions(),
      .run = RunSynth};
}

}  // namespace ringsynth::cli
