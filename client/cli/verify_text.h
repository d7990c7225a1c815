// A verdict for people to read.
#pragma once

#include <ostream>

#include "absl/types/span.h"
#include "ringsynth/v1/verify.pb.h"

namespace ringsynth::cli {

void PrintVerdict(const v1::VerifyReport& summary,
                  absl::Span<const v1::VerifyReport> rings, std::ostream& out);

}  // namespace ringsynth::cli
