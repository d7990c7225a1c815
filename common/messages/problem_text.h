// A problem and its answers in words.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "common/base/text.h"
#include "common/model/tuple.h"
#include "ringsynth/v1/conclusion.pb.h"

namespace ringsynth {

// "async, explore, visibility 1".
std::string DescribeModel(const v1::Problem& problem);

// "3 robots on 10 nodes, fsync".
std::string Describe(const v1::Problem& problem);

// Why an algorithm that gathers states no cost: "unbounded" or "unknown".
inline absl::string_view WithoutCost(const v1::Conclusion& conclusion) {
  return conclusion.costs() == v1::Conclusion::COSTS_WORST_CASE ? "unbounded"
                                                                : "unknown";
}

// Why the strategy does not serve a start, as a sentence.
std::string WhyNot(const v1::Problem& problem, v1::Outlook outlook);

// The starts of a named set, as in "tower-free starts with all lights a".
std::string NamedStartsText(absl::string_view set, bool colours,
                            bool any_lights);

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
