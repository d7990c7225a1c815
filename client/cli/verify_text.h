// A verdict for people to read.
#pragma once

#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/types/span.h"
#include "ringsynth/v1/verify.pb.h"

namespace ringsynth::cli {

template <typename... Pieces>
void PrintFact(std::ostream& out, const char* label, const Pieces&... pieces) {
  out << absl::StrFormat("%-13s%s\n", label, absl::StrCat(pieces...));
}

void PrintVerdict(const v1::VerifyReport& summary,
                  absl::Span<const v1::VerifyReport> rings, std::ostream& out);

}  // namespace ringsynth::cli
