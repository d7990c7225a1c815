#include "client/cli/verify_text.h"

#include <numeric>

#include "absl/strings/str_join.h"
#include "client/cli/problem_options.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/messages/problem_text.h"
#include "common/messages/word.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

// In a range, it says which ring the gaps are on.
std::string StartOf(const v1::VerifyReport& report, absl::Span<const int> gaps,
                    absl::string_view lights = "") {
  std::string start = absl::StrCat(FormatTuple(gaps), lights.empty() ? "" : ":",
                                   Printable(lights));
  if (report.last_nodes() == report.problem().nodes()) return start;
  return absl::StrCat(
      start,
      " on n = ", std::accumulate(gaps.begin(), gaps.end(), std::ssize(gaps)));
}

std::string WorstClassOf(const v1::VerifyReport& report) {
  v1::Problem all;
  *all.mutable_graphs() = report.graphs();
  return StartText(all, report.worst_class());
}

// "n = 5, 7" or "grid:2x2, grid:2x3", of those rings that pass the test.
template <typename Test>
std::string Where(absl::Span<const v1::VerifyReport> rings, Test test) {
  constexpr size_t kMostGraphsNamed = 12;
  std::vector<std::string> names;
  for (const v1::VerifyReport& ring : rings) {
    if (!test(ring)) continue;
    names.push_back(
        ring.graphs().empty()
            ? absl::StrCat(names.empty() ? "n = " : "", ring.last_nodes())
            : DescribeGraphs(ring.graphs()));
  }
  if (names.size() > kMostGraphsNamed && !rings[0].graphs().empty()) {
    names[kMostGraphsNamed - 1] =
        absl::StrCat("and ", names.size() - kMostGraphsNamed + 1, " more");
    names.resize(kMostGraphsNamed);
  }
  return absl::StrJoin(names, ", ");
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
  PrintFact(out, "Worst start",
            report.has_worst_class() ? WorstClassOf(report)
                                     : StartOf(report, report.worst_start(),
                                               report.worst_start_lights()),
            " takes ",
            (rounds ? report.has_worst_rounds() : report.has_worst_moves())
                ? DescribeCost(problem, rounds ? report.worst_rounds()
                                               : report.worst_moves())
            : rounds ? "unbounded rounds"
                     : "unbounded moves: only fairness ends its runs");
  // Least costs are known in the paper's model only.
  const absl::StatusOr<ModelOptions> model = ModelOptionsIn(problem);
  if (!model.ok() || !model->Over({}).in_paper()) return;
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

std::string WhyLeftOut(v1::VerifyReport::LeftOut::Reason reason,
                       const v1::VerifyReport& report) {
  using LeftOut = v1::VerifyReport::LeftOut;
  switch (reason) {
    case LeftOut::REASON_LOST:
      return "that no algorithm gathers from";
    case LeftOut::REASON_TOWER:
      return "with a tower";
    case LeftOut::REASON_PERIODIC:
      return "with a period";
    case LeftOut::REASON_SYMMETRIC:
      return report.graphs().empty() ? "with an axis" : "with a symmetry";
    case LeftOut::REASON_NOT_LISTED:
      return "not listed";
    case LeftOut::REASON_NOT_CLAIMED:
      return report.starts_from_file() ? "outside the file's start lines"
                                       : "that it does not claim";
    case LeftOut::REASON_IN_CONFLICT:
      return "in conflict with the strategy's starts";
    case LeftOut::REASON_UNDECIDED:
      return "that the strategy leaves undecided";
    default:
      return "for a reason that this version does not know";
  }
}

// Of starts that are no named set: they are the strategy's own choice.
bool OnlyClaimed(const v1::VerifyReport& summary) {
  using LeftOut = v1::VerifyReport::LeftOut;
  return summary.left_out_size() == 1 &&
         summary.left_out(0).reason() == LeftOut::REASON_NOT_CLAIMED;
}

void PrintStarts(const v1::VerifyReport& summary, std::ostream& out) {
  const bool rings = summary.graphs().empty();
  if (summary.skipped_rings() > 0) {
    PrintFact(out, "Skipped",
              Counted(summary.skipped_rings(), rings ? "ring" : "graph"),
              rings ? " that the file's nodes line leaves out"
                    : " that the file does not claim");
  }
  if (summary.empty_rings() > 0) {
    PrintFact(out, "Skipped",
              Counted(summary.empty_rings(), rings ? "ring" : "graph"),
              " with none of these starts");
  }
  if (summary.starts_from_file()) {
    PrintFact(out, "Starts", "only those that the file states");
  } else if (summary.start_kind() != v1::StartSet::KIND_UNSPECIFIED) {
    PrintFact(out, "Starts", Word(summary.start_kind()),
              summary.problem().colours() > 1 ? ", with all lights a" : "");
  } else if (summary.starts() > 0) {
    PrintFact(out, "Starts",
              OnlyClaimed(summary) ? "those that it serves" : "as listed");
  }
  for (const v1::VerifyReport::LeftOut& left : summary.left_out()) {
    PrintFact(out, "Left out",
              left.has_classes() ? Counted(left.classes(), "class", "classes")
                                 : "all classes",
              " ", WhyLeftOut(left.reason(), summary));
  }
  if (summary.left_out().empty() && summary.undecided_reason().empty())
    PrintFact(out, "Left out", "no class");
}

// A failure that the algorithm's author may have meant.
void PrintUnclaimed(const v1::VerifyReport& summary,
                    absl::Span<const v1::VerifyReport> rings,
                    std::ostream& out) {
  const int64_t unclaimed = summary.failing_unclaimed_starts();
  if (unclaimed == 0) return;
  const std::string outside = Where(rings, [](const v1::VerifyReport& ring) {
    return ring.outside_nodes_line() && ring.verdict() == v1::VERDICT_FAILS;
  });
  PrintFact(
      out, "Not claimed",
      unclaimed == summary.failing_starts() ? "all" : FormatCount(unclaimed),
      " of them: ",
      outside.empty() ? "the algorithm marks them as lost, or leaves them out"
      : summary.graphs().empty() ? "the file's nodes line leaves out " + outside
                                 : "the file does not claim " + outside);
  const bool claims_none =
      !summary.graphs().empty() &&
      std::ranges::all_of(rings, &v1::VerifyReport::outside_nodes_line);
  PrintFact(
      out, "",
      claims_none
          ? "to check it from its own starts, widen its graph or nodes line"
          : "to check only its own claim, use --start claimed");
}

// "4 to ", or "5, 7 and ".
std::string RingsBeforeTheLast(const v1::VerifyReport& summary) {
  const auto& listed = summary.listed_nodes();
  if (listed.empty()) return FormatCount(summary.problem().nodes()) + " to ";
  return absl::StrJoin(listed.begin(), listed.end() - 1, ", ") + " and ";
}

}  // namespace

void PrintVerdict(const v1::VerifyReport& summary,
                  absl::Span<const v1::VerifyReport> rings, std::ostream& out) {
  const v1::Problem& problem = summary.problem();
  const auto& graphs = summary.graphs();
  const bool range = graphs.empty() ? summary.last_nodes() != problem.nodes()
                                    : graphs.size() > 1;
  out << (problem.robots() == 0 ? "The file's robots"
                                : Counted(problem.robots(), "robot"))
      << " on "
      << (graphs.empty() ? (range ? RingsBeforeTheLast(summary) : "") +
                               Counted(summary.last_nodes(), "node")
                         : DescribeGraphs(graphs))
      << ", " << DescribeModel(problem) << ": " << Word(summary.verdict())
      << "\n";
  if (!summary.strategy_id().empty()) {
    PrintFact(out, "Strategy", summary.strategy_id());
  }
  PrintStarts(summary, out);
  PrintFact(out, "Searched", Counted(summary.starts(), "start"), " and ",
            Counted(summary.states(), "state"), ", up to symmetry");
  if (!summary.worst_start().empty() || summary.has_worst_class())
    PrintCosts(summary, out);
  if (summary.verdict() == v1::VERDICT_FAILS) {
    const std::string failing = Where(rings, [](const v1::VerifyReport& ring) {
      return ring.verdict() == v1::VERDICT_FAILS;
    });
    PrintFact(out, "Failing", Counted(summary.failing_starts(), "start"),
              range ? ", on " + failing : "");
    PrintUnclaimed(summary, rings, out);
  }
  if (!summary.undecided_reason().empty()) {
    PrintFact(out, "Undecided", "from ",
              graphs.empty() ? absl::StrCat("n = ", summary.last_nodes())
                             : DescribeGraphs({graphs.end() - 1, graphs.end()}),
              " on: ", Printable(summary.undecided_reason()));
  }
  if (summary.partial_strategy()) {
    PrintFact(out, "Not final", "a limit cut the search for the strategy");
  }
  for (const v1::RuleLocation& rule : summary.unfired_rules()) {
    PrintFact(out, "Never fired", "line ", rule.line(),
              rule.label().empty() ? "" : ": ", Printable(rule.label()));
  }
  if (graphs.size() > 1 && summary.has_counterexample())
    PrintFact(out, "Run below", "on ",
              Printable(summary.counterexample().graph()));
}

}  // namespace ringsynth::cli
