// The options that name a problem, and tuples on the command line.
#pragma once

#include <string>

#include "client/cli/model_options.h"
#include "common/command_line/arguments.h"
#include "common/messages/problem_text.h"
#include "common/messages/starts.h"
#include "common/ring/problem.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// -k, -n, the model, --objective, --any-start and --one-algorithm.
Options ProblemOptions();
// --method and --minimize.
Options MethodOptions();
// All those, and --strategy-id.
Options StrategyOptions();

Option StartOption(std::string help);
// --start, for a command that has no other use for it.
Options AsyncStartOption();

// A tuple among the arguments stands in for a missing -k or -n where it can.
// --start gives the problem's starts, so it is an error except for a search.
absl::StatusOr<v1::Problem> ReadProblem(const Arguments& arguments);

// For a command that takes `starts` under any scheduler. For a search they are
// the problem's too, or its alone if they are not all to be served as written.
// `nodes_text`, if given, stands in for the value of -n.
absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& given, v1::StartSet& starts,
    const std::optional<std::string>& nodes_text = std::nullopt);

// The ends of "4..100" or "4-100"; the second is empty for "10".
std::pair<std::string, std::optional<std::string>> SplitRange(
    absl::string_view text);

// Whether --start says "claimed", alone or among other names.
bool AsksForClaimed(const Arguments& arguments);

// TUPLE or TUPLE:LIGHTS, where `field` is one of `message`.
absl::Status ReadTupleAndLights(absl::string_view option,
                                absl::string_view text,
                                google::protobuf::RepeatedField<int32_t>& field,
                                v1::Configuration& message);

// Parses the tuple that an option gave into a repeated field.
absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field);

}  // namespace ringsynth::cli
