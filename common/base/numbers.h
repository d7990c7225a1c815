// Ranges and lists of numbers, as people type them.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace ringsynth {

// "3,5..7", ascending. It fails if they are more than `most_numbers`.
absl::StatusOr<std::set<int>> ParseNumbers(absl::string_view text, int least,
                                           int most, size_t most_numbers);

// The ends of "4..100" or "4-100"; the second is empty for "10".
std::pair<std::string, std::optional<std::string>> SplitRange(
    absl::string_view text);

}  // namespace ringsynth
