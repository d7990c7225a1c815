// How the programs declare their options, and read what the user gave.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"

namespace ringsynth {

// The parser, the help, the man page and the completion all read this.
struct Option {
  absl::string_view name;  // With its dashes: "--view".
  // Empty if it takes no value. Shells complete FILE and DIR.
  absl::string_view placeholder;
  std::string help;
  absl::string_view letter = "";  // "-k".
  bool repeatable = false;
  // What shells offer as its value.
  std::vector<absl::string_view> choices;
  // Without the option, VariableFor(name) gives the value, unless it is empty.
  bool has_variable = false;
};

using Options = std::vector<Option>;

inline Options operator+(Options options, const Options& more) {
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

// "RINGSYNTH_CACHE_DIR" for "--cache-dir".
std::string VariableFor(absl::string_view option);

// A parsed command line. Names must be written in full, since an abbreviation
// would stop working when a later release adds an option. A value may start
// with a dash, as in --config -1,2,6.
class Arguments {
 public:
  enum class Syntax {
    // Two values for one option are an error, and a switch takes none.
    kCommand,
    // The same, but it ends with the first operand.
    kUpToAnOperand,
    // The last value wins, a switch may have one, and _ may stand for - inside
    // a name.
    kSettings,
  };

  static absl::StatusOr<Arguments> Parse(absl::Span<const std::string> words,
                                         const Options& options,
                                         Syntax syntax = Syntax::kCommand);

  bool Has(absl::string_view name) const { return !All(name).empty(); }
  // A bare switch has the value "true".
  std::optional<std::string> Get(absl::string_view name) const;
  absl::Span<const std::string> All(absl::string_view name) const;
  const std::vector<std::string>& operands() const { return operands_; }

  // For what other arguments imply.
  void Add(absl::string_view name, std::string value);
  void Remove(absl::string_view name) { values_.erase(std::string(name)); }
  void RemoveFirstOperand() { operands_.erase(operands_.begin()); }

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
  std::vector<std::string> operands_;
};

}  // namespace ringsynth
