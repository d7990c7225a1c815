#include "common/base/numbers.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth {

absl::StatusOr<std::set<int>> ParseNumbers(absl::string_view text, int least,
                                           int most, size_t most_numbers) {
  std::set<int> numbers;
  for (const absl::string_view item : absl::StrSplit(text, ',')) {
    const auto [from, to] = SplitRange(absl::StripAsciiWhitespace(item));
    ASSIGN_OR_RETURN(const int64_t first, ParseInteger(from, least, most));
    ASSIGN_OR_RETURN(const int64_t last,
                     ParseInteger(to.value_or(from), first, most));
    for (int64_t number = first; number <= last; ++number) {
      numbers.insert(static_cast<int>(number));
      if (numbers.size() > most_numbers)
        return BadInput("give at most ", Counted(most_numbers, "number"));
    }
  }
  return numbers;
}

std::pair<std::string, std::optional<std::string>> SplitRange(
    absl::string_view text) {
  const std::string plain = absl::StrReplaceAll(
      PlainSigns(text), {{"...", "-"}, {"..", "-"}, {"…", "-"}});
  const size_t dash = plain.find('-', 1);
  if (dash == std::string::npos) return {plain, std::nullopt};
  return {plain.substr(0, dash), plain.substr(dash + 1)};
}

}  // namespace ringsynth
