// A problem and its answers in words.
#pragma once

#include <string>

#include "absl/strings/str_join.h"
#include "absl/strings/string_view.h"
#include "common/base/text.h"
#include "common/messages/word.h"
#include "common/model/tuple.h"
#include "ringsynth/v1/conclusion.pb.h"

namespace ringsynth {

// "async, explore, visibility 1".
std::string DescribeModel(const v1::Problem& problem);

// "grid:3x4", or "16 graphs from grid:3x3 to grid:6x6".
std::string DescribeGraphs(
    const google::protobuf::RepeatedPtrField<std::string>& names);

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
std::string Deed(const v1::Problem& problem);

// "forward", or "north or south", of a message that has a move and its ways.
template <typename Message>
std::string MoveText(const Message& message) {
  if (message.ways().empty()) return Word(message.move());
  return absl::StrJoin(message.ways(), " or ",
                       [](std::string* text, const v1::Way& way) {
                         *text += Printable(way.text());
                       });
}

// "(0, 0, 6):aab" or "@0,1:ab", of a message with the fields of ClassName.
template <typename Message>
std::string StartText(const Message& start) {
  return Printable((start.nodes().empty()
                        ? FormatTuple(start.gaps())
                        : "@" + absl::StrJoin(start.nodes(), ",")) +
                   (start.lights().empty() ? "" : ":") + start.lights());
}

// The same with its graph, if the problem has several.
template <typename Message>
std::string StartText(const v1::Problem& problem, const Message& start) {
  return StartText(start) +
         (problem.graphs_size() > 1 ? " on " + Printable(start.graph()) : "");
}

std::string StartsText(
    const v1::Problem& problem,
    const google::protobuf::RepeatedPtrField<v1::ClassName>& starts);

}  // namespace ringsynth
