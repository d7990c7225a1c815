#include "common/command_line/manual.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

constexpr size_t kColumns = 80;
constexpr size_t kHelpColumn = 26;

// `line`, continued with the words of `text` from column `indent` on.
std::string Wrapped(std::string line, absl::string_view text, size_t indent) {
  std::string lines;
  bool fresh = true;
  for (const absl::string_view word :
       absl::StrSplit(text, ' ', absl::SkipEmpty())) {
    if (fresh ? !line.empty() && line.size() >= indent
              : line.size() + 1 + word.size() > kColumns) {
      absl::StrAppend(&lines, std::exchange(line, ""), "\n");
      fresh = true;
    }
    line.resize(std::exchange(fresh, false) ? indent : line.size() + 1, ' ');
    absl::StrAppend(&line, word);
  }
  return absl::StrCat(lines, line, "\n");
}

std::string HelpFor(const Options& options) {
  std::string help = "\nOptions:\n";
  for (const Option& option : options) {
    help += Wrapped("  " + FormOf(option), option.help, kHelpColumn);
  }
  return help;
}

}  // namespace

Options AllOptions(const Manual& manual) {
  Options all = manual.program.options;
  for (const Usage& command : manual.commands) {
    for (const Option& option : command.options) {
      if (std::ranges::find(all, option.name, &Option::name) == all.end()) {
        all.push_back(option);
      }
    }
  }
  return all;
}

Options AboutOptions() {
  return {{"--help", "", "Print the help.", "-h"},
          {"--version", "", "Print the version."},
          {.name = "--generate",
           .placeholder = "KIND",
           .help = "Print the man page (man), or completion for bash or zsh.",
           .choices = {"man", "bash", "zsh"}}};
}

std::string FormOf(const Option& option) {
  return absl::StrCat(option.letter, option.letter.empty() ? "" : ", ",
                      option.name, option.placeholder.empty() ? "" : " ",
                      option.placeholder);
}

std::string HelpOn(const Manual& manual) {
  const Usage& program = manual.program;
  std::string text = absl::StrCat(program.summary, "\n\nUsage: ", program.name,
                                  " ", program.synopsis, "\n");
  if (!manual.commands.empty()) text += "\nCommands:\n";
  for (const Usage& command : manual.commands) {
    absl::StrAppendFormat(&text, "  %-11s%s\n", command.name, command.summary);
  }
  return absl::StrCat(
      text, "\nExamples:\n", program.examples, "\n",
      Wrapped("", manual.environment, 0),
      Wrapped("", absl::StrCat("Exit codes: ", manual.exit_codes), 0),
      HelpFor(manual.commands.empty() ? program.options + AboutOptions()
                                      : AboutOptions()));
}

std::string HelpOn(const Manual& manual, const Usage& command) {
  return absl::StrCat(command.summary, "\n\nUsage: ", manual.program.name, " ",
                      command.name, " ", command.synopsis, "\n\nExamples:\n",
                      command.examples,
                      HelpFor(command.options + manual.program.options));
}

absl::StatusOr<std::optional<std::string>> About(
    const Manual& manual, absl::Span<const std::string> words) {
  if (std::ranges::find(words, "--version") != words.end()) {
    return absl::StrCat(manual.program.name, " " RINGSYNTH_VERSION "\n");
  }
  if (words.empty() || !words[0].starts_with("--generate")) return std::nullopt;
  ASSIGN_OR_RETURN(const Arguments arguments,
                   Arguments::Parse(words, AboutOptions()));
  const std::string kind = arguments.Get("--generate").value_or("");
  if (kind == "man") return ManPage(manual);
  if (kind == "bash") return BashCompletion(manual);
  if (kind == "zsh") return ZshCompletion(manual);
  return BadInput("--generate: ", Quoted(kind), " is not man, bash or zsh");
}

absl::Status WithPointerToHelp(const absl::Status& error,
                               absl::string_view command) {
  if (error.ok()) return error;
  return BadInput(error.message(), "\nFor the options, see ", command,
                  " --help.");
}

}  // namespace ringsynth
