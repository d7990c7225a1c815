// Counts, sizes and durations as people read and type them.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"

namespace ringsynth {

// "8,058,544".
std::string FormatCount(int64_t count);

// "1 move", "2,000 moves"; `plural` defaults to the noun with an s.
std::string Counted(int64_t count, absl::string_view noun,
                    absl::string_view plural = "");

// "1.5 GiB".
std::string FormatBytes(int64_t bytes);

// "2GiB", "1.5 GB", "512Mi" or a plain number of bytes.
absl::StatusOr<int64_t> ParseBytes(absl::string_view text);

// "250ms", "1m30s" or a plain number of seconds; never negative.
absl::StatusOr<absl::Duration> ParseDuration(absl::string_view text);

}  // namespace ringsynth
