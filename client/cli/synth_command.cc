#include <algorithm>
#include <iostream>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/finality.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "client/cli/rulebook_text.h"
#include "client/cli/sweep_command.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/messages/word.h"
#include "common/ring/tuple.h"

namespace ringsynth::cli {
namespace {

constexpr int kMostPrintedLeftOut = 20;

constexpr char kTableFreeCoverage[] =
    R"(Won          every class with one Weber node, every tower-free one that is rigid
             or has a robot on its only axis, in the fewest moves; and more,
             such as most symmetric ones of an even fleet from six robots up
Lost         periodic and edge-edge classes
Undecided    the rest; --start GAPS tells of one class
)";

constexpr char kFourRobotsCoverage[] =
    R"(Won          every tower-free class that is neither periodic nor edge-edge, by
             rules that are proved for every such ring; not in the fewest moves
Not asked    classes with a tower
)";

bool IsUndecided(const v1::StrategyRow& start) {
  return start.outlook() == v1::OUTLOOK_UNDECIDED;
}

std::string Names(
    const google::protobuf::RepeatedPtrField<v1::ClassName>& all) {
  return absl::StrJoin(all, ", ", [](std::string* text, const auto& name) {
    *text += FormatTuple(name.gaps());
  });
}

std::string Takes(const v1::Problem& problem, bool bounded, int64_t cost) {
  return "takes " +
         (bounded ? DescribeCost(problem, cost) : "unboundedly many moves");
}

void PrintCounts(const v1::Summary& summary, std::ostream& out) {
  const int width = static_cast<int>(FormatCount(summary.classes()).size());
  const auto count = [&](const char* label, int64_t classes, const char* why) {
    out << absl::StrFormat("%-13s%*s%s\n", label, width, FormatCount(classes),
                           why);
  };
  const auto if_any = [&](const char* label, int64_t classes, const char* why) {
    if (classes > 0) count(label, classes, why);
  };
  const v1::Summary::Lost& lost = summary.lost();
  count("Classes", summary.classes(),
        "  configurations up to rotation and mirror");
  count("Won", summary.winning_classes(),
        "  the robots gather whatever the adversary does");
  count("Lost", lost.periodic() + lost.edge_edge() + lost.other(), "");
  if_any("  periodic", lost.periodic(),
         "  the adversary keeps the rotation symmetry");
  if_any("  edge-edge", lost.edge_edge(),
         "  it keeps an axis that has no node to meet on");
  if_any("  other", lost.other(),
         summary.has_coverage() ? "  it has an answer to every algorithm"
                                : "  it has an answer to every decision");
  if_any("In conflict", summary.coverage().in_conflict(),
         "  each can be won, but not with the others");
  if_any("Undecided", summary.coverage().undecided(), "");
  if_any("Not asked", summary.coverage().not_asked(),
         "  outside the given starts");
}

void PrintCoverage(const v1::Summary& summary, std::ostream& out) {
  const v1::Coverage& coverage = summary.coverage();
  out << "Served       " << FormatCount(coverage.served_starts()) << " of "
      << FormatCount(coverage.starts());
  if (summary.problem().has_starts()) {
    out << " starts\n";
  } else {
    out << " classes that ssync wins"
        << (coverage.largest() ? "; no algorithm serves more\n" : "\n");
  }
  const int printed = std::min(coverage.left_out_size(), kMostPrintedLeftOut);
  for (int i = 0; i < printed; ++i) {
    const v1::Coverage::LeftOut& start = coverage.left_out(i);
    out << "Left out     " << FormatTuple(start.gaps()) << ", "
        << (start.rivals().empty()
                ? Word(start.outlook())
                : "in conflict with " + Names(start.rivals()))
        << "\n";
  }
  if (const int64_t more =
          coverage.starts() - coverage.served_starts() - printed) {
    out << "             and " << FormatCount(more)
        << " more; ringsynth export has them all\n";
  }
  out << "Optimal      " << (coverage.optimal() ? "yes" : "not shown") << ": "
      << FormatCount(coverage.optimal_starts()) << " of "
      << Counted(coverage.served_starts(), "start")
      << " at the optimum of ssync\n";
  if (!coverage.has_worst_cost_at_least()) return;
  const int64_t bound = coverage.worst_cost_at_least();
  out << "Worst case   "
      << (summary.has_worst_cost() && summary.worst_cost() == bound
              ? "optimal"
              : "not shown optimal")
      << ": no algorithm stays below " << Counted(bound, "move") << "\n";
}

void PrintTotals(const v1::Summary& summary, std::ostream& out) {
  const v1::Problem& problem = summary.problem();
  out << Describe(problem)
      << (summary.has_coverage() ? "" : ", fewest " + Word(problem.objective()))
      << "\n";
  PrintCounts(summary, out);
  if (summary.has_coverage()) PrintCoverage(summary, out);
  out << "Worst start  " << FormatTuple(summary.worst_start()) << " "
      << Takes(problem, summary.has_worst_cost(), summary.worst_cost()) << "\n";
}

void PrintStrategy(const v1::Summary& summary, std::ostream& out) {
  const v1::Problem& problem = summary.problem();
  if (summary.table_free()) {
    out << Describe(problem) << ", table-free\n"
        << (problem.has_starts() ? kFourRobotsCoverage : kTableFreeCoverage);
  } else {
    PrintTotals(summary, out);
  }
  out << "Strategy     " << summary.strategy_id()
      << (summary.cached() ? " (cached)\n" : "\n");
  for (const v1::StrategyRow& start : summary.starts()) {
    out << "Start        " << FormatTuple(start.gaps()) << ", "
        << Word(start.symmetry()) << ", "
        << (start.gatherable() && summary.table_free() && !start.has_cost()
                ? "gathers"
            : start.gatherable()
                ? Takes(problem, start.has_cost(), start.cost())
            : IsUndecided(start) ? "undecided"
                                 : "cannot be gathered")
        << "\n";
  }
}

void PrintSummary(const v1::Summary& summary, std::ostream& out) {
  const v1::Coverage& coverage = summary.coverage();
  if (coverage.impossible()) {
    out << Describe(summary.problem()) << ": impossible\n"
        << "No algorithm gathers from "
        << (coverage.blame_size() > 1 ? "all of " : "")
        << Names(coverage.blame())
        << ".\nringsynth export --format dimacs writes the evidence.\n";
  } else {
    PrintStrategy(summary, out);
  }
  out << FinalityOf(summary).Line();
}

Exit SynthExit(const v1::Summary& summary) {
  const auto is_refuted = [](const v1::StrategyRow& start) {
    return !start.gatherable() && !IsUndecided(start);
  };
  if (summary.coverage().impossible() ||
      std::ranges::any_of(summary.starts(), is_refuted)) {
    return Exit::kRefuted;
  }
  if (std::ranges::any_of(summary.starts(), IsUndecided))
    return Exit::kNoAnswer;
  return ExitFor(FinalityOf(summary));
}

absl::StatusOr<v1::SynthesizeRequest> ReadSynthRequest(
    const Arguments& arguments) {
  v1::StartSet starts;
  ASSIGN_OR_RETURN(const v1::Problem problem, ReadProblem(arguments, starts));
  ASSIGN_OR_RETURN(v1::SynthesizeRequest request, SynthesisOf(problem, starts));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  return request;
}

absl::StatusOr<Exit> RunSynth(Session& session) {
  if (IsSweep(session.arguments())) return RunSweep(session, ReadSynthRequest);
  ASSIGN_OR_RETURN(const auto request, ReadSynthRequest(session.arguments()));
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::Summary summary, [&] {
    ProgressBar bar;
    return client.Synthesize(request, [&](const auto& now) { bar.Show(now); });
  }());
  if (summary.has_rules()) {
    PrintRulebook(session, summary);
  } else if (session.PrintedAsJson(summary)) {
    std::cerr << FinalityOf(summary).Line();
  } else {
    PrintSummary(summary, session.out());
  }
  return SynthExit(summary);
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
  ringsynth synth -k 4 -n 11 --scheduler async --start tower-free
  ringsynth synth -k 4 -n 9 --task explore --multiplicity weak --scheduler ssync
  ringsynth synth -k 2 -n 9 --task perpetual --visibility 1 --colours 2 --any-start
  ringsynth synth -k 3..5 -n 7..12 --scheduler ssync,async -o grid.tex
)",
      .options =
          StrategyOptions() +
          Options{StartOption(
              "Report on this start; exit 1 if it is lost. Repeatable. Under "
              "async or in another model, find one algorithm for them all; "
              "there it may also be GAPS:LIGHTS, or a set such as all, "
              "tower-free or rigid,tower-free.")} +
          SweepOptions(),
      .run = RunSynth};
}

}  // namespace ringsynth::cli
