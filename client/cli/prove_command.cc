#include <algorithm>
#include <optional>

#include "absl/strings/str_format.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/command.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/proof_folder.h"
#include "client/cli/verify_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/messages/word.h"
#include "common/model/ring.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

constexpr int64_t kMostRuleBytes = 1 << 20;

std::string OptimalityText(const v1::ProofReport& report) {
  if (report.optimal())
    return "yes: every start takes the fewest moves possible";
  if (!report.has_excess()) return "unknown: the Weber bound does not show it";
  const v1::VerifyReport::CostMismatch& excess = report.excess();
  return absl::StrCat(
      "no: ", FormatTuple(excess.start()), " takes ",
      excess.has_cost() ? Counted(excess.cost(), "move") : "unbounded moves",
      "; the least",
      report.scheduler() == v1::SCHEDULER_ASYNC ? " under ssync" : "", " is ",
      FormatCount(excess.expected_cost()));
}

// What the verdict is about, and what it is not.
void PrintClaim(const v1::ProofReport& report, std::ostream& out) {
  PrintFact(out, "Starts",
            report.starts_from_file() ? "the classes that the file states"
                                      : "all classes",
            report.symmetric_starts() ? ""
            : report.starts_from_file()
                ? ", but the periodic and edge-edge ones"
                : " but the periodic and edge-edge ones");
  for (const std::string& line : report.start_lines()) {
    PrintFact(out, "", Printable(line));
  }
  const bool some_rings = !report.nodes_condition().empty();
  if (some_rings || report.starts_from_file()) {
    PrintFact(out, "Left out", "all other ",
              !some_rings                 ? "starts"
              : report.starts_from_file() ? "rings and starts"
                                          : "rings",
              "; nothing is claimed of them");
  }
}

void PrintProof(v1::ProofReport report, bool first_try, std::ostream& out) {
  auto& obligations = *report.mutable_obligations();
  if (report.has_certificate() && !first_try) {
    obligations.erase(std::remove_if(obligations.begin(), obligations.end(),
                                     std::mem_fn(&v1::Obligation::superseded)),
                      obligations.end());
  }
  const std::string& rings = report.nodes_condition();
  const bool counts_less = report.multiplicity() > v1::MULTIPLICITY_STRONG;
  out << Counted(report.robots(), "robot") << " on every ring"
      << (rings.empty() ? "" : " with " + Printable(rings)) << ", "
      << Word(report.scheduler())
      << (counts_less ? ", multiplicity " + Word(report.multiplicity()) : "")
      << (report.collision_free() ? ", collision-free" : "") << ": "
      << Word(report.verdict()) << "\n";
  PrintClaim(report, out);
  if (report.has_certificate()) {
    const v1::ProofReport::Certificate& size = report.certificate();
    PrintFact(out, "Proof", "by ", Counted(size.regions(), "region"), " in ",
              Counted(size.cells(), "cell"),
              first_try ? "; it needs only the region obligations" : "");
  }
  if (report.verdict() == v1::VERDICT_HOLDS && !report.collision_free()) {
    PrintFact(out, "Optimal", OptimalityText(report));
  } else if (report.verdict() == v1::VERDICT_UNDECIDED) {
    PrintFact(out, "Undecided", Printable(report.undecided_reason()));
  }
  if (!report.obligations().empty()) out << "\n";
  int width = 13;
  for (const v1::Obligation& obligation : report.obligations()) {
    width = std::max(width, static_cast<int>(obligation.name().size()) + 2);
  }
  for (const v1::Obligation& obligation : report.obligations()) {
    out << absl::StrFormat("%-*s%-8s%s", width, Printable(obligation.name()),
                           Word(obligation.result()),
                           Printable(obligation.claim()));
    if (obligation.has_nodes()) {
      out << ": not in " << FormatTuple(obligation.gaps())
          << " on n = " << obligation.nodes();
    }
    out << "\n";
  }
}

absl::StatusOr<Exit> RunProve(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.operands().empty()) return BadInput("give a FILE of rules");
  v1::ProveRequest request;
  ASSIGN_OR_RETURN(const ModelOptions model, ReadModelOptions(arguments));
  if (model.scheduler) request.set_scheduler(ToWire(*model.scheduler));
  if (const auto text = arguments.Get("--robots")) {
    ASSIGN_OR_RETURN(const int64_t robots,
                     In("robots (-k)", ParseInteger(*text, 1, kMaxRobots)));
    request.set_robots(static_cast<int>(robots));
  }
  ASSIGN_OR_RETURN(*request.mutable_file(),
                   LoadAlgorithmFile(arguments.operands()[0], kMostRuleBytes));
  RETURN_IF_ERROR(CheckPictureOptions(arguments));
  std::optional<ProofFolder> folder;
  if (const auto path = arguments.Get("--export")) {
    ASSIGN_OR_RETURN(folder, In("--export", ProofFolder::Open(*path)));
  }
  request.set_export_scripts(folder.has_value());
  request.set_export_certificate(folder.has_value());
  request.set_collision_free(arguments.Has("--collision-free"));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::ProofReport report,
                   client.Prove(request, [&](const auto& script) {
                     return folder ? folder->Add(script) : absl::OkStatus();
                   }));
  // An older server does not compare them.
  if (request.robots() != 0 && report.robots() != request.robots()) {
    return BadInput("the rules are for ", Counted(report.robots(), "robot"),
                    ", but robots (k) is ", request.robots());
  }
  if (request.collision_free() && !report.collision_free()) {
    return absl::UnimplementedError(
        "the server is too old for --collision-free");
  }
  if (folder) RETURN_IF_ERROR(In("--export", folder->Commit(report)));
  PrintWarnings(report.warnings());
  if (!session.PrintedAsJson(report)) {
    PrintProof(report, arguments.Has("--first-try"), session.out());
    if (report.has_counterexample()) session.out() << "\n";
  }
  if (report.has_counterexample()) {
    RETURN_IF_ERROR(DrawRun(session, report.counterexample()));
  } else if (arguments.Has("--picture")) {
    std::cerr << "ringsynth: no picture, since there is no counterexample\n";
  }
  return ExitFor(report.verdict());
}

}  // namespace

Command ProveCommand() {
  return {
      .name = "prove",
      .summary = "Prove that a rule file gathers on rings of every size.",
      .synopsis = "FILE [--scheduler NAME] [--export DIR]",
      .examples = R"(  ringsynth prove paper.rules --scheduler ssync
  ringsynth prove paper.rules --export obligations
  ringsynth generalize -k 5 | ringsynth prove -
)",
      .options =
          Options{
              {"--robots", "K", "Refuse a file for any other number of robots.",
               "-k"},
              SchedulerOption(),
              {"--collision-free", "",
               "Prove instead that no two robots ever share a node or "
               "swap places."},
              {"--first-try", "",
               "If the direct proof was given up, list its obligations too."},
              {"--export", "DIR",
               "Write the proof to this folder, for other solvers. It replaces "
               "an earlier proof there."}} +
          PictureOptions(),
      .run = RunProve,
      .most_operands = 1};
}

}  // namespace ringsynth::cli
