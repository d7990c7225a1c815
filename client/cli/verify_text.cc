#include "client/cli/verify_text.h"

#include <numeric>

#include "absl/strings/str_join.h"
#include "client/cli/json.h"
#include "client/cli/problem_options.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/tuple.h"

namespace ringsynth::cli {
namespace {

// In a range, it says which ring the gaps are on.
std::string StartOf(const v1::VerifyReport& report,
                    absl::Span<const int> gaps) {
  if (report.last_nodes() == report.problem().nodes()) return FormatTuple(gaps);
  return absl::StrCat(
      FormatTuple(gaps),
      " on n = ", std::accumulate(gaps.begin(), gaps.end(), std::ssize(gaps)));
}

std::string Takes(const v1::VerifyReport& report,
                  const v1::VerifyReport::CostMismatch& mismatch) {
  return absl::StrCat(StartOf(report, mismatch.start()), " takes ",
                      mismatch.has_cost()
                          ? DescribeCost(report.problem(), mismatch.cost())
                          : "unbounded moves");
}

void PrintCosts(const v1::VerifyReport& report, std::ostream& out) {
  const v1::Problem& problem = report.problem();
  const bool rounds = problem.objective() == v1::OBJECTIVE_ROUNDS;
  PrintFact(out, "Worst start", StartOf(report, report.worst_start()),
            " takes ",
            report.has_worst_moves()
                ? DescribeCost(problem, rounds ? report.worst_rounds()
                                               : report.worst_moves())
                : "unbounded moves: only fairness ends its runs");
  const char* const under =
      problem.scheduler() == v1::SCHEDULER_ASYNC ? " under ssync" : "";
  if (report.optimal()) {
    PrintFact(out, "Optimal", "yes: every start takes the fewest ",
              Word(problem.objective()), " possible");
  } else if (report.has_largest_excess()) {
    PrintFact(out, "Optimal", "no: ", Takes(report, report.largest_excess()),
              "; the least", under, " is ",
              FormatCount(report.largest_excess().expected_cost()));
  } else {
    PrintFact(out, "Optimal", "unknown: a least cost is beyond the limits");
  }
  if (report.has_first_misstated()) {
    PrintFact(out, "Misstated", Takes(report, report.first_misstated()),
              "; its row says ",
              FormatCount(report.first_misstated().expected_cost()));
  }
}

}  // namespace

void PrintVerdict(const v1::VerifyReport& summary,
                  absl::Span<const v1::VerifyReport> rings, std::ostream& out) {
  const v1::Problem& problem = summary.problem();
  const bool range = summary.last_nodes() != problem.nodes();
  out << Counted(problem.robots(), "robot") << " on "
      << (range ? FormatCount(problem.nodes()) + " to " : "")
      << Counted(summary.last_nodes(), "node") << ", "
      << Word(problem.scheduler()) << ": " << Word(summary.verdict()) << "\n";
  if (!summary.strategy_id().empty()) {
    PrintFact(out, "Strategy", summary.strategy_id());
  }
  if (summary.skipped_rings() > 0) {
    PrintFact(out, "Skipped", Counted(summary.skipped_rings(), "ring"),
              " that the file's nodes line leaves out");
  }
  if (summary.starts_from_file()) {
    PrintFact(out, "Starts", "only those that the file states");
  }
  PrintFact(out, "Searched", Counted(summary.starts(), "start"), " and ",
            Counted(summary.states(), "state"), ", up to symmetry");
  if (summary.verdict() == v1::VERDICT_HOLDS) PrintCosts(summary, out);
  if (summary.verdict() == v1::VERDICT_FAILS) {
    std::vector<int> failing;
    for (const v1::VerifyReport& ring : rings) {
      if (ring.verdict() == v1::VERDICT_FAILS)
        failing.push_back(ring.last_nodes());
    }
    PrintFact(out, "Failing", Counted(summary.failing_starts(), "start"),
              range ? ", on n = " + absl::StrJoin(failing, ", ") : "");
  }
  if (!summary.undecided_reason().empty()) {
    PrintFact(out, "Undecided", "from n = ", summary.last_nodes(),
              " on: ", Printable(summary.undecided_reason()));
  }
  for (const v1::RuleLocation& rule : summary.unfired_rules()) {
    PrintFact(out, "Never fired", "line ", rule.line(),
              rule.label().empty() ? "" : ": ", Printable(rule.label()));
  }
}

}  // namespace ringsynth::cli
