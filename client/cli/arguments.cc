#include "client/cli/arguments.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::cli {

std::string HelpFor(const Options& options) {
  std::string help;
  for (const Option& option : options) {
    const std::string form =
        absl::StrCat(option.letter, option.letter.empty() ? "" : ", ",
                     option.name, " ", option.placeholder);
    absl::StrAppendFormat(&help, "  %-22s %s\n", form, option.help);
  }
  return help;
}

absl::StatusOr<Arguments> Arguments::Parse(absl::Span<const std::string> words,
                                           const Options& options) {
  Arguments arguments;
  for (size_t i = 0; i < words.size(); ++i) {
    const absl::string_view word = words[i];
    if (word == "--") {
      arguments.operands_.insert(arguments.operands_.end(),
                                 words.begin() + i + 1, words.end());
      break;
    }
    if (word.size() < 2 || word[0] != '-') {
      arguments.operands_.push_back(words[i]);
      continue;
    }
    const absl::string_view name =
        word.substr(0, word[1] == '-' ? word.find('=') : 2);
    const auto option = std::ranges::find_if(options, [&](const Option& known) {
      return name == known.name || name == known.letter;
    });
    if (option == options.end())
      return BadInput(Quoted(word), " is not an option");

    const absl::string_view attached = word.substr(name.size());
    std::string value(absl::StripPrefix(attached, "="));
    if (option->placeholder.empty()) {
      if (!attached.empty()) return BadInput(name, " takes no value");
    } else if (attached.empty()) {
      if (++i == words.size())
        return BadInput(name, " needs ", option->placeholder);
      value = words[i];
    }
    std::vector<std::string>& values = arguments.values_[option->name];
    if (!values.empty() && !option->repeatable && values[0] != value) {
      return BadInput(name, " is given twice");
    }
    values.push_back(std::move(value));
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

}  // namespace ringsynth::cli
