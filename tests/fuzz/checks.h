// What must hold whatever bytes a parser is given.
#pragma once

#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/algorithm.h"

namespace ringsynth::rules {

// It blames the input, fits a gRPC status and is safe in a terminal.
inline void CheckRefusal(const absl::Status& status) {
  RINGSYNTH_CHECK(absl::IsInvalidArgument(status));
  RINGSYNTH_CHECK(status.message().size() < 4096);
  const std::vector<absl::string_view> lines =
      absl::StrSplit(status.message(), '\n');
  RINGSYNTH_CHECK(lines.size() == 1 ||
                  (lines.size() == 3 && absl::EndsWith(lines[2], "^")));
  for (const absl::string_view line : lines) {
    RINGSYNTH_CHECK(Printable(line) == line);
  }
}

inline void CheckBothReadings(const Algorithm& algorithm,
                              const Observation& seen) {
  const absl::StatusOr<Ruling> ahead = algorithm.Decide(seen);
  const absl::StatusOr<Ruling> behind = algorithm.Decide(seen.Mirrored());
  RINGSYNTH_CHECK(ahead.ok() == behind.ok());
  if (!ahead.ok()) return CheckRefusal(ahead.status());
  RINGSYNTH_CHECK(ahead->rule == behind->rule);
  RINGSYNTH_CHECK(ahead->action.move == Mirrored(behind->action.move));
  RINGSYNTH_CHECK(ahead->action.move != Move::kEither || seen.symmetric());
}

}  // namespace ringsynth::rules
