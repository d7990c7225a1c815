#include <algorithm>
#include <iostream>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/cli/command.h"
#include "client/cli/output.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/names.h"
#include "grpc/support/log.h"

namespace ringsynth::cli {
namespace {

std::vector<Command> Commands() {
  std::vector<Command> commands;
  commands.push_back(SynthCommand());
  commands.push_back(MoveCommand());
  commands.push_back(ExplainCommand());
  commands.push_back(SimulateCommand());
  commands.push_back(ExportCommand());
  commands.push_back(VerifyCommand());
  commands.push_back(ProveCommand());
  commands.push_back(GeneralizeCommand());
  commands.push_back(ArenasCommand());
  commands.push_back(HealthCommand());
  return commands;
}

std::string Overview() {
  std::string text =
      "ringsynth finds optimal algorithms that gather robots on a ring.\n\n"
      "Usage: ringsynth COMMAND [OPTIONS]\n\nCommands:\n";
  for (const Command& command : Commands()) {
    absl::StrAppendFormat(&text, "  %-11s%s\n", command.name, command.summary);
  }
  return text + R"(
Examples:
  ringsynth synth -k 3 -n 10
  ringsynth move -k 3 -n 10 --view 1,2,4
  ringsynth help synth

Without --server or RINGSYNTH_SERVER, each command runs a private server, which
caches under RINGSYNTH_CACHE_DIR (default ~/.cache/ringsynth).
Exit codes: 0 done or holds, 1 refuted or impossible, 2 bad input, 3 no answer.
)";
}

std::string HelpOn(const Command& command) {
  return absl::StrCat(command.summary, "\n\nUsage: ringsynth ", command.name,
                      " ", command.synopsis, "\n\nExamples:\n",
                      command.examples, "\nOptions:\n",
                      HelpFor(command.options + Session::CommonOptions()));
}

// Removes the command's name, which common options may precede.
absl::StatusOr<Command> TakeCommand(std::vector<std::string>& words) {
  const Options common = Session::CommonOptions();
  size_t at = 0;
  while (at < words.size() && words[at].starts_with('-')) {
    const bool has_value =
        std::ranges::any_of(common, [&](const Option& option) {
          return (words[at] == option.name || words[at] == option.letter) &&
                 !option.placeholder.empty();
        });
    at += has_value ? 2 : 1;
  }
  if (at >= words.size())
    return BadInput("give a command; see ringsynth --help");
  const std::vector<Command> commands = Commands();
  std::vector<absl::string_view> names(commands.size());
  std::ranges::transform(commands, names.begin(), &Command::name);
  ASSIGN_OR_RETURN(const int chosen,
                   In("command", ParseName(words[at], names)));
  words.erase(words.begin() + at);
  return commands[chosen];
}

absl::StatusOr<Exit> RunCommand(const Command& command,
                                const std::vector<std::string>& words) {
  absl::StatusOr<Arguments> arguments =
      Arguments::Parse(words, command.options + Session::CommonOptions());
  if (arguments.ok() && arguments->operands().size() > command.most_operands) {
    arguments =
        BadInput(Quoted(arguments->operands()[command.most_operands]),
                 " is not expected here (a tuple with spaces needs quotes)");
  }
  if (!arguments.ok()) {
    return BadInput(arguments.status().message(), "; see ringsynth ",
                    command.name, " --help");
  }
  Output output;
  if (const auto path = arguments->Get("--output"))
    RETURN_IF_ERROR(output.RedirectTo(*path));
  Session session(*arguments, output.stream());
  ASSIGN_OR_RETURN(const Exit exit, command.run(session));
  RETURN_IF_ERROR(output.Commit());
  return exit;
}

absl::StatusOr<Exit> Main(std::vector<std::string> words) {
  if (words.empty()) return BadInput("give a command\n\n", Overview());
  if (words[0] == "--version") {
    std::cout << "ringsynth " RINGSYNTH_VERSION "\n";
    return Exit::kDone;
  }
  if (words[0] == "help") words[0] = "--help";
  const bool wants_help =
      std::erase(words, "--help") + std::erase(words, "-h") > 0;
  if (wants_help && words.empty()) {
    std::cout << Overview();
    return Exit::kDone;
  }
  ASSIGN_OR_RETURN(const Command command, TakeCommand(words));
  if (!wants_help) return RunCommand(command, words);
  std::cout << HelpOn(command);
  return Exit::kDone;
}

}  // namespace
}  // namespace ringsynth::cli

int main(int argc, char** argv) {
  // The status of the call says the same in fewer words.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) {
    gpr_set_log_function([](gpr_log_func_args*) {});
  }
  const auto exit = ringsynth::cli::Main({argv + 1, argv + argc});
  if (exit.ok()) return static_cast<int>(*exit);
  std::cerr << "ringsynth: ";
  if (absl::IsDeadlineExceeded(exit.status()))
    std::cerr << "no answer within --timeout: ";
  for (const absl::string_view line :
       absl::StrSplit(exit.status().message(), '\n')) {
    std::cerr << ringsynth::Printable(line) << "\n";
  }
  return absl::IsInvalidArgument(exit.status()) ? 2 : 3;
}
