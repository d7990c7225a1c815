#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>

#include "absl/strings/str_split.h"
#include "client/cli/command.h"
#include "client/cli/graph_options.h"
#include "client/cli/output.h"
#include "client/cli/output_options.h"
#include "client/cli/web_command.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/command_line/manual.h"
#include "common/command_line/variables.h"
#include "common/model/names.h"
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
  commands.push_back(UploadCommand());
  commands.push_back(ProveCommand());
  commands.push_back(GeneralizeCommand());
  commands.push_back(WebCommand());
  commands.push_back(ArenasCommand());
  commands.push_back(HealthCommand());
  return commands;
}

Manual ManualOf(const std::vector<Command>& commands) {
  Manual manual{
      .program = {.name = "ringsynth",
                  .summary = "Find, verify and serve algorithms for robots on "
                             "rings and other graphs.",
                  .synopsis = "COMMAND [OPTIONS]",
                  .examples = R"(  ringsynth synth -k 3 -n 10
  ringsynth move -k 3 -n 10 --view 1,2,4
  ringsynth help synth
)",
                  .options = Session::CommonOptions()},
      .environment =
          "Without --server or RINGSYNTH_SERVER, each command runs a private "
          "server, which caches under RINGSYNTH_CACHE_DIR (default "
          "~/.cache/ringsynth) and takes its limits from the variables of "
          "ringsynthd.",
      .exit_codes =
          "0 done or holds, 1 refuted or impossible, 2 bad input, 3 undecided, "
          "not final or no answer.",
      .see_also = "ringsynthd(8)"};
  for (const Command& command : commands) {
    manual.commands.push_back({command.name, command.summary, command.synopsis,
                               command.examples, command.options,
                               command.most_operands > 0});
  }
  return manual;
}

// Any command's options may precede its name.
absl::StatusOr<std::optional<int>> FindCommand(
    const Manual& manual, absl::Span<const std::string> words) {
  const auto head = Arguments::Parse(words, AllOptions(manual) + AboutOptions(),
                                     Arguments::Syntax::kUpToAnOperand);
  RETURN_IF_ERROR(WithPointerToHelp(head.status(), "ringsynth"));
  if (head->operands().empty()) return std::nullopt;
  std::vector<absl::string_view> names(manual.commands.size());
  std::ranges::transform(manual.commands, names.begin(), &Usage::name);
  return In("command", ParseName(head->operands()[0], names));
}

absl::StatusOr<Arguments> ReadArguments(const Command& command,
                                        absl::Span<const std::string> words) {
  const bool for_every_ring =
      command.name == "prove" || command.name == "generalize";
  for (const std::string& word : words) {
    const std::string name = word.substr(0, word.find('='));
    if (for_every_ring &&
        (name == "--graph" || name == "--opaque" || name == "--exclusive")) {
      return BadInput(command.name,
                      " is for rings of every size, and does not cover ", name,
                      "; synth and verify do, on the sizes that you give");
    }
  }
  ASSIGN_OR_RETURN(
      Arguments arguments,
      Arguments::Parse(words, command.options + Session::CommonOptions()));
  arguments.RemoveFirstOperand();  // The command's name.
  if (arguments.operands().size() <= command.most_operands) return arguments;
  return BadInput(Quoted(arguments.operands()[command.most_operands]),
                  " is not expected here (a tuple with spaces needs quotes)");
}

void WarnOfStrayVariables(const Command& command, const Session& session) {
  const bool named = session.NamedServer().has_value();
  // A private server warns by itself. A probe often has the variables of the
  // server that it probes.
  if (command.name == "health" ? named : !named) return;
  for (const std::string& warning : StrayClientVariables()) {
    std::cerr << "ringsynth: " << warning << "\n";
  }
}

absl::StatusOr<Exit> RunCommand(const Command& command,
                                const std::vector<std::string>& words) {
  absl::StatusOr<Arguments> arguments = ReadArguments(command, words);
  RETURN_IF_ERROR(WithPointerToHelp(arguments.status(),
                                    absl::StrCat("ringsynth ", command.name)));
  RETURN_IF_ERROR(CheckInputsAreSpared(*arguments));
  RETURN_IF_ERROR(SettleGraphs(*arguments));
  RETURN_IF_ERROR(InferFormat(command, *arguments));
  Output output;
  if (const auto path = arguments->Get("--output"))
    RETURN_IF_ERROR(output.RedirectTo(*path));
  Session session(*arguments, output.stream());
  WarnOfStrayVariables(command, session);
  absl::StatusOr<Exit> exit = command.run(session);
  if (!exit.ok()) return session.Explained(exit.status());
  RETURN_IF_ERROR(output.Commit());
  return exit;
}

absl::StatusOr<Exit> PrintAll(absl::string_view text) {
  Output output;
  output.stream() << text;
  RETURN_IF_ERROR(output.Commit());
  return Exit::kDone;
}

absl::StatusOr<Exit> Main(std::vector<std::string> words) {
  const std::vector<Command> commands = Commands();
  const Manual manual = ManualOf(commands);
  if (words.empty()) return BadInput("give a command\n\n", HelpOn(manual));
  ASSIGN_OR_RETURN(const auto about, About(manual, words));
  if (about) return PrintAll(*about);
  if (words[0] == "help") words[0] = "--help";
  const bool wants_help =
      std::erase(words, "--help") + std::erase(words, "-h") > 0;
  ASSIGN_OR_RETURN(const std::optional<int> chosen, FindCommand(manual, words));
  if (wants_help) {
    return PrintAll(chosen ? HelpOn(manual, manual.commands[*chosen])
                           : HelpOn(manual));
  }
  if (!chosen) return BadInput("give a command; see ringsynth --help");
  return RunCommand(commands[*chosen], words);
}

}  // namespace
}  // namespace ringsynth::cli

int main(int argc, char** argv) {
  // Or a file or a socket would get the number of a closed standard stream, and
  // its text. Using the stream still fails.
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd) {
    if (fcntl(fd, F_GETFD) < 0) {
      open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
  }
  // The status of the call says the same in fewer words.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) {
    gpr_set_log_function([](gpr_log_func_args*) {});
  }
  // As PID 1 of a container, a process is spared every signal that it has no
  // handler for.
  for (const int each : {SIGINT, SIGTERM}) {
    if (getpid() == 1)
      std::signal(each, [](int signal) { _exit(128 + signal); });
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
