// The one file that includes CLI11, which is slow to compile.
#include "common/command_line/arguments.h"

#include <algorithm>

#include "CLI/App.hpp"
#include "CLI/Config.hpp"
#include "CLI/Formatter.hpp"
#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

// Those that errors name, and users then give to the command line.
constexpr absl::string_view kLimitsOfAServer[] = {
    "--algorithm-budget", "--async-memory",     "--async-work",
    "--disk-budget",      "--job-memory",       "--max-classes",
    "--max-message-size", "--memory-budget",    "--proof-time",
    "--search-limit",     "--synthesis-memory", "--synthesis-work"};

using Syntax = Arguments::Syntax;

// CLI11 would let --x= take the next word, keep the sign of -k=3, and not tell
// --json from --json=true. So a byte that no argument can hold follows the
// sign while CLI11 has the word.
constexpr absl::string_view kMarkedSign("=\0", 2);
constexpr char kMark = kMarkedSign[1];

std::string Marked(std::string word) {
  const size_t sign = word.find('=');
  if (word.starts_with('-') && sign != std::string::npos) {
    word.insert(sign + 1, 1, kMark);
  }
  return word;
}

std::string Unmarked(absl::string_view marked) {
  std::string word(absl::StripPrefix(marked, kMarkedSign));
  std::erase(word, kMark);
  return word;
}

std::string Spellings(const Option& option, Syntax syntax) {
  std::vector<std::string> names = {std::string(option.name)};
  for (size_t at = 2; at < option.name.size(); ++at) {
    if (option.name[at] != '-' || syntax != Syntax::kSettings) continue;
    for (std::string name : std::vector(names)) {
      name[at] = '_';
      names.push_back(std::move(name));
    }
  }
  if (!option.letter.empty()) names.emplace_back(option.letter);
  return absl::StrJoin(names, ",");
}

void Declare(const Option& option, Syntax syntax, CLI::App& parser) {
  const std::string names = Spellings(option, syntax);
  CLI::Option* declared = option.placeholder.empty() ? parser.add_flag(names)
                                                     : parser.add_option(names);
  declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.has_variable) declared->envname(VariableFor(option.name));
}

absl::StatusOr<std::vector<std::string>> ValuesOf(const Option& option,
                                                  Syntax syntax,
                                                  const CLI::App& parser) {
  const bool strict = syntax != Syntax::kSettings;
  std::vector<std::string> values;
  for (const std::string& given :
       parser.get_option(std::string(option.name))->results()) {
    if (strict && option.placeholder.empty() && given.starts_with(kMark)) {
      return BadInput(option.name, " takes no value");
    }
    std::string value = Unmarked(given);
    if (!option.repeatable && !values.empty()) {
      if (strict && values[0] != value) {
        return BadInput(option.name, " is given twice");
      }
      values.clear();
    }
    values.push_back(std::move(value));
  }
  return values;
}

// Without the value, which may be a secret.
absl::Status NotAnOption(absl::string_view word, const Options& options) {
  const absl::string_view name = word.substr(0, word.find('='));
  std::vector<absl::string_view> names(options.size());
  std::ranges::transform(options, names.begin(), &Option::name);
  if (name == "--lights" && std::ranges::count(names, "--colours") > 0)
    return BadInput(Quoted(name), " is not an option; did you mean --colours?");
  if (std::ranges::count(kLimitsOfAServer, name) > 0) {
    return BadInput(Quoted(name),
                    " is an option of ringsynthd. For the private server of "
                    "this command, set the variable ",
                    VariableFor(name));
  }
  return BadInput(Quoted(name), " is not an option", DidYouMean(name, names));
}

}  // namespace

std::string VariableFor(absl::string_view option) {
  return absl::AsciiStrToUpper(
      absl::StrReplaceAll(option, {{"--", "RINGSYNTH_"}, {"-", "_"}}));
}

absl::StatusOr<Arguments> Arguments::Parse(absl::Span<const std::string> words,
                                           const Options& options,
                                           Syntax syntax) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  parser.prefix_command(syntax == Syntax::kUpToAnOperand);
  for (const Option& option : options) Declare(option, syntax, parser);
  std::vector<std::string> backwards(words.size());
  std::ranges::transform(words, backwards.rbegin(), Marked);
  try {
    parser.parse(backwards);
  } catch (const CLI::ArgumentMismatch&) {
    return BadInput(Printable(words.back()), " needs a value");
  } catch (const CLI::ParseError& error) {
    return BadInput(error.what());
  }

  Arguments arguments;
  bool only_operands = false;
  for (const std::string& marked : parser.remaining()) {
    std::string word = Unmarked(marked);
    if (word == "--" && !std::exchange(only_operands, true)) continue;
    if (!only_operands && word.size() > 1 && word[0] == '-') {
      return NotAnOption(word, options);
    }
    arguments.operands_.push_back(std::move(word));
    if (syntax == Syntax::kUpToAnOperand) break;
  }
  for (const Option& option : options) {
    ASSIGN_OR_RETURN(arguments.values_[std::string(option.name)],
                     ValuesOf(option, syntax, parser));
  }
  return arguments;
}

std::optional<std::string> Arguments::Get(absl::string_view name) const {
  if (!Has(name)) return std::nullopt;
  return All(name).front();
}

absl::Span<const std::string> Arguments::All(absl::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return {};
  return found->second;
}

void Arguments::Add(absl::string_view name, std::string value) {
  values_[std::string(name)].push_back(std::move(value));
}

}  // namespace ringsynth
