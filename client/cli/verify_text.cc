#include "client/cli/verify_text.h"

#include <numeric>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/json.h"
#include "client/cli/problem_options.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/tuple.h"

namespace ringsynth::cli {
namespace {

template <typename... Pieces>
void PrintFact(std::ostream& out, const char* label, const Pieces&... pieces) {
  out << absl::StrFormat("%-13s%s\n", label, absl::StrCat(pieces...));
}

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

std::string ActionText(const v1::Run::Action& action) {
  const bool stays = action.move() == v1::MOVE_STAY;
  const char* const verb = action.phase() == v1::Run::Action::PHASE_LOOK
                               ? (stays ? "looks, will" : "looks, will move")
                               : "moves";
  std::string text = stays && action.phase() != v1::Run::Action::PHASE_LOOK
                         ? absl::StrCat("robot ", action.robot(), " stays")
                         : absl::StrCat("robot ", action.robot(), " ", verb,
                                        " ", Word(action.move()));
  if (!action.rule().empty()) {
    absl::StrAppend(&text, " (", Printable(action.rule()),
                    action.disoriented() ? ", disoriented)" : ")");
  }
  return text;
}

// "0 2> <5": an arrow is a pending move.
std::string NodesText(const v1::Run::Step& step) {
  std::vector<std::string> robots;
  for (int i = 0; i < step.positions_size(); ++i) {
    const int pending = i < step.pending_size() ? step.pending(i) : 0;
    robots.push_back(absl::StrCat(pending == v1::MOVE_BACKWARD ? "<" : "",
                                  step.positions(i),
                                  pending == v1::MOVE_FORWARD ? ">" : ""));
  }
  return absl::StrJoin(robots, " ");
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

void PrintCounterexample(const v1::Run& run, std::ostream& out) {
  const std::string start = absl::StrJoin(run.start(), " ");
  size_t width = std::max<size_t>(start.size(), 5);
  for (const auto& step : run.steps()) {
    width = std::max(width, NodesText(step).size());
  }
  out << "\nA fair run on " << Counted(run.nodes(), "node")
      << " that never gathers:\n"
      << absl::StrFormat("%6s  Nodes\n%6s  %s\n", "Step", "start", start);
  for (int i = 0; i < run.steps_size(); ++i) {
    std::vector<std::string> actions;
    for (const auto& action : run.steps(i).actions()) {
      actions.push_back(ActionText(action));
    }
    out << absl::StrFormat("%6d  %-*s  %s\n", i + 1, width,
                           NodesText(run.steps(i)),
                           absl::StrJoin(actions, "; "));
  }
  if (run.ending() == v1::Run::ENDING_LOOP) {
    out << "The steps from " << run.loop_start() + 1 << " on repeat for ever"
        << (run.loop_rotation() == 0
                ? ""
                : ", each time " + Counted(run.loop_rotation(), "node") +
                      " further round")
        << ".\n";
  } else if (run.ending() == v1::Run::ENDING_DEADLOCK) {
    out << "Deadlock: the robots are apart, and none will ever move.\n";
  } else {
    out << "The rest of the run is too long to show.\n";
  }
}

}  // namespace ringsynth::cli
