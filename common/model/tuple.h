// Tuples of integers as text.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"

namespace ringsynth {

// Reads "-1,2,6", "(-1, 2, 6)" or "[-1 2 6]", with typeset minus signs too.
absl::StatusOr<std::vector<int>> ParseTuple(absl::string_view text);

// "(-1, 2, 6)".
std::string FormatTuple(absl::Span<const int> tuple);

// The same for an error message: the middle of a long tuple is left out.
std::string BriefTuple(absl::Span<const int> tuple);

}  // namespace ringsynth
