#include "client/cli/algorithm_options.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "absl/strings/str_split.h"
#include "client/cli/problem_options.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

constexpr int64_t kMostAlgorithmBytes = 128 << 20;
// The request has to fit a server's default --max-message-size.
constexpr int64_t kMostSmallFileBytes = (4 << 20) - (64 << 10);

}  // namespace

Options AlgorithmOptions() {
  return Options{{"--synthesized", "",
                  "Use the server's strategy instead of a FILE."},
                 {.name = "--synthesized-for",
                  .placeholder = "NAME",
                  .help = "Use the server's strategy for this other scheduler.",
                  .choices = SchedulerOption().choices}} +
         StartOptions(
             "A start, as GAPS or @NODES, perhaps with :LIGHTS. Repeatable. Or "
             "a set: "
             "gatherable, all, tower-free, rigid, aperiodic or claimed. A "
             "comma intersects sets.");
}

absl::StatusOr<v1::AlgorithmFile> LoadAlgorithmFile(const std::string& path,
                                                    int64_t most_bytes) {
  v1::AlgorithmFile file;
  file.set_name(path == "-" ? "stdin" : Printable(path));
  ASSIGN_OR_RETURN(*file.mutable_content(),
                   path == "-" ? ReadAll(STDIN_FILENO, "stdin", most_bytes)
                               : ReadFile(path, most_bytes));
  return file;
}

absl::StatusOr<std::optional<v1::AlgorithmFile>> ReadSmallFile(
    const Arguments& arguments) {
  if (arguments.operands().empty()) return std::nullopt;
  if (arguments.Has("--strategy-id"))
    return BadInput("--strategy-id does not go with a FILE");
  ASSIGN_OR_RETURN(
      v1::AlgorithmFile file,
      LoadAlgorithmFile(arguments.operands()[0], kMostAlgorithmBytes));
  if (std::ssize(file.content()) <= kMostSmallFileBytes) return file;
  return BadInput(
      file.name(), " is larger than the limit of ",
      FormatBytes(kMostSmallFileBytes),
      " for this command; start a server with --algorithm FILE, and "
      "give the id that it logs as --strategy-id");
}

void PrintWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    std::cerr << "ringsynth: warning: ";
    for (const absl::string_view line : absl::StrSplit(warning, '\n'))
      std::cerr << Printable(line) << "\n";
  }
}

absl::StatusOr<v1::Algorithm> ReadAlgorithm(const Arguments& arguments) {
  v1::Algorithm algorithm;
  if (arguments.operands().empty()) {
    v1::Algorithm::Synthesized& synthesized = *algorithm.mutable_synthesized();
    synthesized.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
    if (const auto name = arguments.Get("--synthesized-for")) {
      ASSIGN_OR_RETURN(const Scheduler scheduler,
                       In("--synthesized-for", ParseScheduler(*name)));
      synthesized.set_scheduler(ToWire(scheduler));
    }
    return algorithm;
  }
  for (const char* option :
       {"--synthesized", "--synthesized-for", "--strategy-id"}) {
    if (arguments.Has(option))
      return BadInput(option, " does not go with a FILE");
  }
  ASSIGN_OR_RETURN(
      *algorithm.mutable_file(),
      LoadAlgorithmFile(arguments.operands()[0], kMostAlgorithmBytes));
  return algorithm;
}

}  // namespace ringsynth::cli
