// The options that name a problem, and tuples on the command line.
#pragma once

#include <string>

#include "client/cli/arguments.h"
#include "common/ring/problem.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

Option SchedulerOption();
absl::StatusOr<Scheduler> ReadScheduler(const Arguments& arguments);

// -k, -n, --scheduler and --objective.
Options ProblemOptions();
// Those, and --strategy-id.
Options StrategyOptions();

// `nodes_text`, if given, stands in for the value of -n.
absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& arguments,
    const std::optional<std::string>& nodes_text = std::nullopt);

// Parses the tuple that an option gave into a repeated field.
absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field);

// "3 robots on 10 nodes, fsync".
std::string Describe(const v1::Problem& problem);

// "6 moves" or "1 round".
std::string DescribeCost(const v1::Problem& problem, int64_t cost);

}  // namespace ringsynth::cli
