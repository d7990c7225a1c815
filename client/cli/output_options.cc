#include "client/cli/output_options.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "absl/strings/ascii.h"
#include "client/cli/picture_options.h"
#include "client/cli/sweep_command.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::cli {
namespace {

constexpr struct Extension {
  absl::string_view name;
  absl::string_view option;
  absl::string_view value;
} kFormatExtensions[] = {
    {".json", "--json", "true"},       {".jsonl", "--json", "true"},
    {".ndjson", "--json", "true"},     {".csv", "--format", "csv"},
    {".h", "--format", "c"},           {".c", "--format", "c"},
    {".pml", "--format", "promela"},   {".cnf", "--format", "dimacs"},
    {".dimacs", "--format", "dimacs"}, {".pg", "--format", "pgsolver"},
    {".gm", "--format", "pgsolver"},   {".dot", "--format", "dot"},
    {".rules", "--format", "rules"},   {".gv", "--format", "dot"},
    {".xta", "--format", "tiga"}};

constexpr absl::string_view kForeignExtensions[] = {
    ".pdf", ".png", ".jpg", ".jpeg", ".gif", ".eps", ".xlsx", ".docx"};

}  // namespace

absl::Status InferFormat(const Command& command, Arguments& arguments) {
  const std::optional<std::string> path = arguments.Get("--output");
  if (!path || arguments.Has("--json") || arguments.Has("--format"))
    return absl::OkStatus();
  const Options options = command.options + Session::CommonOptions();
  // Its --format is for a sweep, and has names of its own.
  const bool is_synth = command.name == "synth";
  const auto takes = [&](absl::string_view name) {
    if (is_synth && name == "--format") return false;
    return std::ranges::find(options, name, &Option::name) != options.end();
  };
  const std::string extension =
      absl::AsciiStrToLower(std::filesystem::path(*path).extension().native());
  if (const auto grid_format = GridFormatFor(extension);
      grid_format && is_synth && IsSweep(arguments)) {
    arguments.Add("--format", *grid_format);
    return absl::OkStatus();
  }
  if (command.name == "generalize" && extension == ".rules")
    return absl::OkStatus();
  const Extension* format =
      std::ranges::find(kFormatExtensions, extension, &Extension::name);
  const bool is_format = format != std::end(kFormatExtensions);
  const bool is_picture = extension != ".txt" && NamesPicture(*path);
  if (is_format && takes(format->option)) {
    arguments.Add(format->option, std::string(format->value));
  } else if (is_picture && takes("--picture")) {
    arguments.Add("--picture", *path);
    arguments.Remove("--output");
  } else if (extension == ".rules") {
    return BadInput(command.name,
                    " writes no rule file; export and generalize do");
  } else if (std::ranges::count(kForeignExtensions, extension) > 0) {
    return BadInput("there is no ", extension,
                    " format; write a picture as .svg or .tex, or a table as "
                    ".csv, and convert that");
  } else if (is_format || is_picture) {
    std::cerr << "ringsynth: " << command.name << " has no " << extension
              << " format, so " << Printable(*path)
              << " gets its usual output\n";
  }
  return absl::OkStatus();
}

absl::Status CheckInputsAreSpared(const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.operands();
  for (const char* option :
       {"--token-file", "--ca", "--cert", "--key", "--graph"}) {
    std::ranges::copy(arguments.All(option), std::back_inserter(inputs));
  }
  for (const char* option : {"--output", "--picture"}) {
    for (const std::string& path : arguments.All(option)) {
      std::error_code ignored;
      const auto is_it = [&](const std::string& input) {
        return std::filesystem::equivalent(input, path, ignored);
      };
      if (std::filesystem::is_regular_file(path, ignored) &&
          std::ranges::any_of(inputs, is_it)) {
        return BadInput("the result would replace ", Quoted(path),
                        ", which this command reads");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
