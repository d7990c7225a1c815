// A problem and its answers in words.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// "3 robots on 10 nodes, fsync".
std::string Describe(const v1::Problem& problem);

bool IsTableFree(absl::string_view strategy_id);

// Why this strategy gathers with no cost stated: "unbounded" or "unknown".
inline absl::string_view WithoutCost(absl::string_view strategy_id) {
  return IsTableFree(strategy_id) ? "unknown" : "unbounded";
}

// Why the strategy does not gather from a class, as a sentence.
std::string WhyNot(v1::Outlook outlook);

// "6 moves" or "1 round".
std::string DescribeCost(const v1::Problem& problem, int64_t cost);

}  // namespace ringsynth::cli
