#include "client/cli/summary_text.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "client/cli/conclusion.h"
#include "client/cli/verify_text.h"
#include "common/base/units.h"
#include "common/messages/problem_text.h"
#include "common/messages/word.h"
#include "common/model/graph_text.h"

namespace ringsynth::cli {
namespace {

using v1::Conclusion;

constexpr int kMostPrintedLeftOut = 20;

bool CostsAreLeast(const v1::Summary& summary) {
  return summary.conclusion().costs() == Conclusion::COSTS_LEAST;
}

// "12 tower-free starts".
std::string AskedStarts(const v1::Summary& summary) {
  const v1::Problem& problem = summary.problem();
  const int64_t starts = summary.coverage().starts();
  if (summary.has_lost() && !problem.has_starts())
    return FormatCount(starts) + " classes that ssync wins";
  const int rings = std::max(
      {problem.last_nodes() - problem.nodes() + 1, problem.graphs_size(), 1});
  const int64_t count = starts / (problem.any_start() ? rings : 1);
  const std::string words =
      summary.conclusion().scope() == Conclusion::SCOPE_LISTED
          ? "starts"
          : Printable(summary.conclusion().starts());
  return absl::StrCat(
      FormatCount(count), " ",
      count == 1 ? absl::StrReplaceAll(words, {{"starts", "start"}}) : words);
}

void PrintImpossibility(const v1::Summary& summary, std::ostream& out) {
  const auto& blame = summary.coverage().blame();
  out << "No algorithm " << Deed(summary.problem()) << " from ";
  if (blame.empty()) {
    out << (summary.coverage().starts() == 1 ? "the " : "any of the ")
        << AskedStarts(summary);
  } else {
    out << (blame.size() > 1 ? "all of " : "")
        << StartsText(summary.problem(), blame);
  }
  out << ".\n";
}

void PrintClaim(const v1::Summary::Claim& claim, std::ostream& out) {
  constexpr size_t kWidth = 66;
  const char* label = claim.outlook() == v1::OUTLOOK_GATHERS      ? "Won"
                      : claim.outlook() == v1::OUTLOOK_IMPOSSIBLE ? "Lost"
                      : claim.outlook() == v1::OUTLOOK_NOT_ASKED  ? "Not asked"
                                                                  : "Undecided";
  const std::string text = Printable(claim.classes());
  for (absl::string_view rest = text; !rest.empty(); label = "") {
    const size_t end =
        std::min(rest.size() <= kWidth ? rest.size() : rest.rfind(' ', kWidth),
                 rest.size());
    PrintFact(out, label, rest.substr(0, end));
    rest = absl::ClippedSubstr(rest, end + 1);
  }
}

void PrintClasses(const v1::Summary& summary, std::ostream& out) {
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
         "  the adversary keeps an axis with no node to meet on");
  if_any("  other", lost.other(),
         CostsAreLeast(summary)
             ? "  the adversary has an answer to every decision"
             : "  the adversary has an answer to every algorithm");
  if_any("In conflict", summary.coverage().in_conflict(),
         "  each can be won, but not with the others");
  if_any("Undecided", summary.coverage().undecided(), "");
  if_any("Not asked", summary.coverage().not_asked(),
         "  outside the given starts");
}

// By rows and columns, if it is to stand for a start on each of several grids.
v1::ClassName OnEachGraph(const v1::Problem& problem, v1::ClassName start) {
  const auto graphs = ParseGraphs({start.graph()});
  if (problem.graphs_size() < 2 || !graphs.ok() ||
      !graphs->front().patch(1).in_plane)
    return start;
  const int columns = graphs->front().columns();
  for (std::string& name : *start.mutable_nodes()) {
    if (const auto node = graphs->front().NodeNamed(name); node.ok())
      name = absl::StrCat(*node / columns, ".", *node % columns);
  }
  return start;
}

void PrintServed(const v1::Summary& summary, std::ostream& out) {
  const v1::Coverage& coverage = summary.coverage();
  if (summary.problem().any_start()) {
    PrintFact(out, "Start",
              StartText(summary.problem(),
                        OnEachGraph(summary.problem(), coverage.served(0))),
              coverage.served_size() == 1 ? ""
              : summary.problem().graphs().empty()
                  ? ", whose last gap grows with n"
                  : ", and in the same rows and columns on the others");
    return;
  }
  const int64_t left_out = coverage.starts() - coverage.served_starts();
  PrintFact(
      out, "Served", FormatCount(coverage.served_starts()), " of ",
      AskedStarts(summary),
      left_out > 0 && coverage.largest() ? "; no algorithm serves more" : "");
  const int printed = std::min(coverage.left_out_size(), kMostPrintedLeftOut);
  for (int i = 0; i < printed; ++i) {
    const v1::Coverage::LeftOut& start = coverage.left_out(i);
    PrintFact(out, "Left out", StartText(summary.problem(), start), ", ",
              start.rivals().empty()
                  ? Word(start.outlook())
                  : "in conflict with " +
                        StartsText(summary.problem(), start.rivals()));
  }
  if (left_out > printed)
    PrintFact(out, "", "and ", FormatCount(left_out - printed), " more");
}

void PrintOptimality(const v1::Summary& summary, std::ostream& out) {
  const v1::Coverage& coverage = summary.coverage();
  PrintFact(out, "Optimal", coverage.optimal() ? "yes" : "not shown", ": ",
            FormatCount(coverage.optimal_starts()), " of ",
            Counted(coverage.served_starts(), "start"),
            " at the optimum of ssync");
  if (!coverage.has_worst_cost_at_least()) return;
  const int64_t bound = coverage.worst_cost_at_least();
  PrintFact(out, "Worst case",
            summary.has_worst_cost() && summary.worst_cost() == bound
                ? "optimal"
                : "not shown optimal",
            ": no algorithm stays below ", Counted(bound, "move"));
}

void PrintReported(const v1::Summary& summary, const v1::StrategyRow& start,
                   std::ostream& out) {
  const bool unknown =
      summary.conclusion().costs() == Conclusion::COSTS_UNKNOWN;
  PrintFact(out, "Start", FormatTuple(start.gaps()), ", ",
            Word(start.symmetry()), ", ",
            start.outlook() == v1::OUTLOOK_IMPOSSIBLE ? "cannot be gathered"
            : !start.gatherable()                     ? Word(start.outlook())
            : unknown && !start.has_cost()
                ? "gathers"
                : "takes " + WorstCostText(summary.problem(), start.has_cost(),
                                           start.cost()));
}

void PrintStrategy(const v1::Summary& summary, std::ostream& out) {
  for (const v1::Summary::Claim& claim : summary.claims())
    PrintClaim(claim, out);
  if (summary.has_lost()) PrintClasses(summary, out);
  if (summary.has_coverage()) PrintServed(summary, out);
  if (summary.has_lost() && !CostsAreLeast(summary))
    PrintOptimality(summary, out);
  if (!summary.worst_start().empty() || summary.has_worst_class()) {
    v1::ClassName worst = summary.worst_class();
    *worst.mutable_gaps() = summary.worst_start();
    *worst.mutable_lights() += summary.worst_start_lights();
    PrintFact(out, "Worst start", StartText(summary.problem(), worst),
              " takes ",
              WorstCostText(summary.problem(), summary.has_worst_cost(),
                            summary.worst_cost()),
              summary.has_lost() ? "" : "; costs are not minimized");
  }
  if (summary.has_rules()) {
    PrintFact(out, "Rules", "a robot acts in ",
              FormatCount(summary.rules().acting()), " of ",
              Counted(summary.rules().observations(), "observation"));
  }
  PrintFact(out, "Strategy", Printable(summary.strategy_id()),
            summary.cached() ? " (cached)" : "");
  for (const v1::StrategyRow& start : summary.starts())
    PrintReported(summary, start, out);
}

}  // namespace

void PrintSummary(const v1::Summary& summary, std::ostream& out) {
  const Conclusion& conclusion = summary.conclusion();
  const bool found = !summary.strategy_id().empty();
  out << Describe(summary.problem());
  if (found && CostsAreLeast(summary))
    out << ", fewest " << Word(summary.problem().objective());
  if (found && !summary.claims().empty())
    out << ", " << Word(conclusion.engine());
  // Where all classes are the starts, the counts below say it better.
  if (conclusion.scope() != Conclusion::SCOPE_MOST ||
      conclusion.start_kind() != v1::StartSet::KIND_ALL) {
    out << ": "
        << (conclusion.verdict() == Conclusion::VERDICT_SOME_STARTS
                ? "possible from some starts"
                : Word(conclusion.verdict()));
  }
  out << "\n";
  if (found) PrintStrategy(summary, out);
  if (summary.coverage().impossible()) PrintImpossibility(summary, out);
  PrintReason(conclusion, out);
}

}  // namespace ringsynth::cli
