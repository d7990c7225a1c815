#include "client/cli/rulebook_text.h"

#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/finality.h"
#include "client/cli/json.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/verify_text.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/messages/word.h"

namespace ringsynth::cli {
namespace {

constexpr int kMostStartsInText = 20;

constexpr char kOffCourse[] = "no run from a served start shows this";

// "12 tower-free starts".
std::string AskedStarts(const v1::Summary& summary) {
  const v1::Problem& problem = summary.problem();
  const std::string kind = !problem.has_starts() ? "tower-free "
                           : problem.starts().list().empty()
                               ? Word(problem.starts().kind()) + " "
                               : "";
  const int rings = std::max(problem.last_nodes() - problem.nodes(), 0) + 1;
  return Counted(
      summary.coverage().starts() / (problem.any_start() ? rings : 1),
      kind + "start");
}

void PrintImpossibility(const v1::Summary& summary, std::ostream& out) {
  const auto& blame = summary.coverage().blame();
  out << "No algorithm " << Deed(summary.problem()) << " from ";
  if (blame.empty()) {
    out << "any start; " << AskedStarts(summary) << " tried";
  } else {
    out << (blame.size() > 1 ? "all of " : "") << StartsText(blame);
  }
  out << ".\nringsynth export --format dimacs writes the evidence.\n";
}

void PrintServed(const v1::Summary& summary, std::ostream& out) {
  const v1::Coverage& coverage = summary.coverage();
  if (summary.problem().any_start()) {
    PrintFact(
        out, "Start", StartText(coverage.served(0)),
        coverage.served_size() > 1 ? ", whose last gap grows with n" : "");
    return;
  }
  const int64_t left_out = coverage.starts() - coverage.served_starts();
  PrintFact(
      out, "Served", FormatCount(coverage.served_starts()), " of ",
      AskedStarts(summary),
      left_out > 0 && coverage.largest() ? "; no algorithm serves more" : "");
  const int printed = std::min(coverage.left_out_size(), kMostStartsInText);
  for (int i = 0; i < printed; ++i) {
    const v1::Coverage::LeftOut& start = coverage.left_out(i);
    PrintFact(out, "Left out", StartText(start), ", ",
              start.rivals().empty()
                  ? Word(start.outlook())
                  : "in conflict with " + StartsText(start.rivals()));
  }
  if (left_out > printed)
    PrintFact(out, "", "and ", FormatCount(left_out - printed), " more");
}

void PrintAlgorithm(const v1::Summary& summary, std::ostream& out) {
  PrintServed(summary, out);
  if (!summary.worst_start().empty()) {
    v1::ClassName worst;
    *worst.mutable_gaps() = summary.worst_start();
    worst.set_lights(summary.worst_start_lights());
    PrintFact(out, "Worst start", StartText(worst), " takes ",
              WorstCostText(summary.problem(), summary.has_worst_cost(),
                            summary.worst_cost()),
              "; costs are not minimized");
  }
  PrintFact(out, "Rules", "a robot acts in ",
            FormatCount(summary.rules().acting()), " of ",
            Counted(summary.rules().observations(), "observation"));
  PrintFact(out, "Strategy", summary.strategy_id(),
            summary.cached() ? " (cached)" : "");
  if (summary.problem().method() == v1::METHOD_SEARCH)
    PrintFact(out, "", "other commands need --method search for this one");
}

}  // namespace

bool PrintedAsRulebookJson(Session& session,
                           const google::protobuf::Message& message,
                           absl::Span<const absl::string_view> unset) {
  if (!session.arguments().Has("--json")) return false;
  session.out() << ToJson(message, unset) << "\n";
  return true;
}

void PrintRulebook(Session& session, const v1::Summary& summary) {
  if (PrintedAsRulebookJson(
          session, summary,
          {"classes", "winning_classes", "lost", "total_cost", "optimal",
           "optimal_starts", "not_asked", "worst_cost_at_least"})) {
    std::cerr << FinalityOf(summary).Line();
    return;
  }
  std::ostream& out = session.out();
  out << Describe(summary.problem());
  if (summary.coverage().impossible()) {
    out << ": impossible\n";
    PrintImpossibility(summary, out);
  } else if (summary.coverage().served().empty()) {
    out << ": undecided\n";
  } else {
    out << ": possible\n";
    PrintAlgorithm(summary, out);
  }
  out << FinalityOf(summary).Line();
}

void PrintAction(Session& session, const v1::NextMoveResponse& answer) {
  if (PrintedAsRulebookJson(session, answer, {"gatherable", "cost", "outlook"}))
    return;
  session.out() << Word(answer.move()) << (answer.light().empty() ? "" : ", ")
                << Printable(answer.light()) << "\n";
  if (!answer.reached())
    session.out() << "The robots are off course: " << kOffCourse << ".\n";
}

absl::Status PrintObservations(Session& session, const v1::Problem& problem,
                               const v1::ExplainResponse& answer) {
  RETURN_IF_ERROR(DrawPortrait(session, problem, answer));
  if (PrintedAsRulebookJson(
          session, answer,
          {"mirror_sum", "gatherable", "lower_bound", "weber_bound",
           "weber_nodes", "view", "views_complete", "optimal_decisions",
           "refutations", "decisions_complete", "ssync_cost"})) {
    return absl::OkStatus();
  }
  session.out() << "\nrobot  node  decides      observes\n";
  for (int i = 0; i < answer.robots_size(); ++i) {
    const auto& robot = answer.robots(i);
    const bool relights = robot.new_light() != robot.light();
    session.out() << absl::StrFormat(
        "r%-4d  %4d  %-11s  %s%s%s\n", i, robot.node(),
        Word(robot.move()) + (relights ? ", " + robot.new_light() : ""),
        Printable(robot.observation()),
        robot.disoriented() ? ", disoriented" : "",
        robot.reached() ? "" : absl::StrCat("; ", kOffCourse));
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
