#include <filesystem>

#include "absl/strings/str_format.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/command.h"
#include "client/cli/json.h"
#include "client/cli/output.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/verify_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

constexpr int64_t kMostRuleBytes = 1 << 20;

absl::Status MakeExportFolder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error) return absl::OkStatus();
  return BadInput("--export: cannot make the folder ", Quoted(folder), ": ",
                  error.message());
}

absl::Status SaveScript(const std::filesystem::path& folder,
                        const v1::ProveResponse::Script& script) {
  // The server's word must not become a path of its choosing.
  if (script.name().find_first_not_of("abcdefghijklmnopqrstuvwxyz-") !=
      std::string::npos) {
    return absl::DataLossError("the server named an obligation " +
                               Quoted(script.name()));
  }
  Output file;
  RETURN_IF_ERROR(file.RedirectTo(folder / (script.name() + ".smt2")));
  file.stream() << script.text();
  return file.Commit();
}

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

void PrintProof(const v1::ProofReport& report, std::ostream& out) {
  const std::string& rings = report.nodes_condition();
  out << Counted(report.robots(), "robot") << " on every ring"
      << (rings.empty() ? "" : " with " + Printable(rings)) << ", "
      << Word(report.scheduler()) << ": " << Word(report.verdict()) << "\n";
  PrintFact(out, "Starts",
            report.starts_from_file() ? "the classes that the file states,"
                                      : "all classes",
            " but the periodic and edge-edge ones");
  if (report.verdict() == v1::VERDICT_HOLDS) {
    PrintFact(out, "Optimal", OptimalityText(report));
  } else if (report.verdict() == v1::VERDICT_UNDECIDED) {
    PrintFact(out, "Undecided", Printable(report.undecided_reason()));
  }
  out << "\n";
  for (const v1::Obligation& obligation : report.obligations()) {
    out << absl::StrFormat("%-13s%-8s%s", Printable(obligation.name()),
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
  ASSIGN_OR_RETURN(const Scheduler scheduler, ReadScheduler(arguments));
  request.set_scheduler(ToWire(scheduler));
  ASSIGN_OR_RETURN(*request.mutable_file(),
                   LoadAlgorithmFile(arguments.operands()[0], kMostRuleBytes));
  RETURN_IF_ERROR(CheckPictureOptions(arguments));
  const std::optional<std::string> folder = arguments.Get("--export");
  if (folder) RETURN_IF_ERROR(MakeExportFolder(*folder));
  request.set_export_scripts(folder.has_value());

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::ProofReport report,
                   client.Prove(request, [&](const auto& script) {
                     return folder ? SaveScript(*folder, script)
                                   : absl::OkStatus();
                   }));
  if (!session.PrintedAsJson(report)) {
    PrintProof(report, session.out());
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
  return {.name = "prove",
          .summary = "Prove that a rule file gathers on rings of every size.",
          .synopsis = "FILE [--scheduler NAME] [--export DIR]",
          .examples = R"(  ringsynth prove paper.rules --scheduler ssync
  ringsynth prove paper.rules --export obligations
  ringsynth generalize -k 5 | ringsynth prove -
)",
          .options = Options{SchedulerOption(),
                             {"--export", "DIR",
                              "Write each obligation there as SMT-LIB."}} +
                     PictureOptions(),
          .run = RunProve,
          .most_operands = 1};
}

}  // namespace ringsynth::cli
