#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/command_line/manual.h"

namespace ringsynth {
namespace {

// It needs nothing from the bash-completion package. Bash splits --x=y into
// three words.
constexpr char kBashScript[] = R"(# Made by @PROGRAM@ --generate bash.
_@PROGRAM@() {
  local current=${COMP_WORDS[COMP_CWORD]} command='' option='' words='' word
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $option ]]; then
      [[ $word == = ]] || option=''
    elif [[ ' @WITH_VALUE@ ' == *" $word "* ]]; then
      option=$word
    elif [[ ! $command && ' @COMMANDS@ ' == *" $word "* ]]; then
      command=$word
    fi
  done
  [[ $current == = ]] && current=''
  [[ ! $option && $current == -* ]] && option=-
  case $command:$option in
@CASES@  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -F _@PROGRAM@ @PROGRAM@
)";

constexpr char kZshScript[] = R"(#compdef @PROGRAM@
# Made by @PROGRAM@ --generate zsh.
local -a names=(
@DESCRIPTIONS@)
local -a known=(${names%%:*}) before=(${words[2,CURRENT-1]})
local -a given=(${before:*known})
case $given[1] in
@CASES@esac
)";

std::vector<absl::string_view> NamesOf(const Option& option) {
  if (option.letter.empty()) return {option.name};
  return {option.name, option.letter};
}

std::string BashWords(absl::Span<const absl::string_view> words) {
  return absl::StrCat("words='", absl::StrJoin(words, " "), "'");
}

// `command` is empty before one is typed.
std::string BashCases(absl::string_view command, const Options& options,
                      absl::string_view for_operand) {
  std::string text;
  const auto add = [&](absl::string_view option, absl::string_view action) {
    absl::StrAppend(&text, "    ", command, ":", option, ") ", action, " ;;\n");
  };
  std::vector<absl::string_view> all;
  for (const Option& option : options) {
    all.push_back(option.name);
    for (const absl::string_view name : NamesOf(option)) {
      if (option.placeholder == "FILE") add(name, "compopt -o default");
      if (option.placeholder == "DIR") add(name, "compopt -o dirnames");
      if (!option.choices.empty()) add(name, BashWords(option.choices));
    }
  }
  add("-", BashWords(all));
  add("", for_operand.empty() ? BashWords(all) : for_operand);
  return text;
}

std::string ShellQuoted(absl::string_view text) {
  return absl::StrCat("'", absl::StrReplaceAll(text, {{"'", "'\\''"}}), "'");
}

std::string ZshEscaped(absl::string_view text) {
  return absl::StrReplaceAll(
      text, {{"\\", "\\\\"}, {"[", "\\["}, {"]", "\\]"}, {":", "\\:"}});
}

std::string ZshValue(const Option& option) {
  if (option.placeholder.empty()) return "";
  const std::string head = ":" + ZshEscaped(option.placeholder) + ":";
  if (option.placeholder == "FILE") return head + "_files";
  if (option.placeholder == "DIR") return head + "_files -/";
  if (option.choices.empty()) return head + " ";
  return absl::StrCat(head, "(", absl::StrJoin(option.choices, " "), ")");
}

std::string ZshCase(absl::string_view pattern, const Options& options,
                    std::vector<std::string> specifications) {
  for (const Option& option : options) {
    const std::string again =
        option.repeatable
            ? "*"
            : absl::StrCat("(", absl::StrJoin(NamesOf(option), " "), ")");
    for (const absl::string_view name : NamesOf(option)) {
      const char* joint = name == option.letter ? "+" : "=";
      specifications.push_back(
          absl::StrCat(again, name, option.placeholder.empty() ? "" : joint,
                       "[", ZshEscaped(option.help), "]", ZshValue(option)));
    }
  }
  std::string text = absl::StrCat("  (", pattern, ") _arguments -S");
  for (const std::string& specification : specifications) {
    absl::StrAppend(&text, " \\\n    ", ShellQuoted(specification));
  }
  return text + " ;;\n";
}

Options OptionsOf(const Manual& manual, const Usage& command) {
  return command.options + manual.program.options + Options{AboutOptions()[0]};
}

}  // namespace

std::string BashCompletion(const Manual& manual) {
  const Options all = AllOptions(manual) + AboutOptions();
  std::vector<absl::string_view> with_value;
  for (const Option& option : all) {
    if (option.placeholder.empty()) continue;
    for (const auto name : NamesOf(option)) with_value.push_back(name);
  }
  std::vector<absl::string_view> commands;
  std::string cases;
  for (const Usage& command : manual.commands) {
    commands.push_back(command.name);
    cases += BashCases(command.name, OptionsOf(manual, command),
                       command.takes_file ? "compopt -o default" : "");
  }
  cases += BashCases("", all, commands.empty() ? "" : BashWords(commands));
  return absl::StrReplaceAll(kBashScript,
                             {{"@PROGRAM@", manual.program.name},
                              {"@WITH_VALUE@", absl::StrJoin(with_value, " ")},
                              {"@COMMANDS@", absl::StrJoin(commands, " ")},
                              {"@CASES@", cases}});
}

std::string ZshCompletion(const Manual& manual) {
  std::string descriptions;
  std::string cases;
  for (const Usage& command : manual.commands) {
    absl::StrAppend(
        &descriptions, "  ",
        ShellQuoted(absl::StrCat(command.name, ":", command.summary)), "\n");
    std::vector<std::string> operands = {":command: "};
    if (command.takes_file) operands.emplace_back(":FILE:_files");
    cases += ZshCase(command.name, OptionsOf(manual, command), operands);
  }
  std::vector<std::string> operands;
  if (!manual.commands.empty()) {
    operands.emplace_back("*:command:{_describe command names}");
  }
  cases += ZshCase("*", AllOptions(manual) + AboutOptions(), operands);
  return absl::StrReplaceAll(kZshScript, {{"@PROGRAM@", manual.program.name},
                                          {"@DESCRIPTIONS@", descriptions},
                                          {"@CASES@", cases}});
}

}  // namespace ringsynth
