#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"

namespace ringsynth::cli {

struct Option {
  absl::string_view name;         // With its dashes: "--view".
  absl::string_view placeholder;  // Empty if it takes no value.
  absl::string_view help;
  absl::string_view letter = "";  // "-k".
  bool repeatable = false;
};

using Options = std::vector<Option>;

inline Options operator+(Options options, const Options& more) {
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

std::string HelpFor(const Options& options);

// A parsed command line. Names must be written in full, since an abbreviation
// would stop working when a later release adds an option. A value may start
// with a dash, as in --config -1,2,6.
class Arguments {
 public:
  static absl::StatusOr<Arguments> Parse(absl::Span<const std::string> words,
                                         const Options& options);

  bool Has(absl::string_view name) const { return !All(name).empty(); }
  std::optional<std::string> Get(absl::string_view name) const;
  absl::Span<const std::string> All(absl::string_view name) const;
  const std::vector<std::string>& operands() const { return operands_; }

 private:
  std::map<absl::string_view, std::vector<std::string>> values_;
  std::vector<std::string> operands_;
};

}  // namespace ringsynth::cli
