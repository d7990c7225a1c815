// A problem and its answers in words.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "common/base/text.h"
#include "common/ring/tuple.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth {

// "async, explore, visibility 1".
std::string DescribeModel(const v1::Problem& problem);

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

// The same, or "unboundedly many moves".
std::string WorstCostText(const v1::Problem& problem, bool bounded,
                          int64_t cost);

// What an algorithm does, as in "gathers".
const char* Deed(const v1::Problem& problem);

// "(0, 0, 6):aab", of a message that has gaps and lights.
template <typename Message>
std::string StartText(const Message& start) {
  return FormatTuple(start.gaps()) + (start.lights().empty() ? "" : ":") +
         Printable(start.lights());
}

std::string StartsText(
    const google::protobuf::RepeatedPtrField<v1::ClassName>& starts);

}  // namespace ringsynth
