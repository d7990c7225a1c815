// What a program says of itself: help, a man page and shell completion.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/command_line/arguments.h"

namespace ringsynth {

// Of a program, or of one of its commands.
struct Usage {
  absl::string_view name;
  absl::string_view summary;
  absl::string_view synopsis;  // What follows the name.
  absl::string_view examples;  // Whole lines, each indented by two.
  Options options;
  bool takes_file = false;
};

struct Manual {
  // Its options go with every command.
  Usage program;
  std::vector<Usage> commands;
  // Sentences. The variables of options need no mention.
  absl::string_view environment;
  absl::string_view exit_codes;
  absl::string_view see_also;  // "ringsynthd(8)".
  int man_section = 1;
};

// Those of the program and of all its commands, each name once.
Options AllOptions(const Manual& manual);

// --help, --version and --generate, which stand alone.
Options AboutOptions();

// "-k, --robots K".
std::string FormOf(const Option& option);

std::string HelpOn(const Manual& manual);
std::string HelpOn(const Manual& manual, const Usage& command);

// What to print, if the words ask for --version or --generate.
absl::StatusOr<std::optional<std::string>> About(
    const Manual& manual, absl::Span<const std::string> words);

std::string ManPage(const Manual& manual);
std::string BashCompletion(const Manual& manual);
std::string ZshCompletion(const Manual& manual);

// The error of a command line, with where to look unless it has a suggestion.
absl::Status WithPointerToHelp(const absl::Status& error,
                               absl::string_view command);

}  // namespace ringsynth
