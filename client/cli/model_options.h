// The options that name a model, and a model in words.
#pragma once

#include <string>

#include "common/command_line/arguments.h"
#include "common/ring/model.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// For a command that knows the paper's model alone.
Option SchedulerOption();

Options AllModelOptions();
absl::StatusOr<ModelOptions> ReadModelOptions(const Arguments& arguments);

// --any-start and --one-algorithm.
Options ReachOptions();

// As Problem::by_observation().
bool ByObservation(const v1::Problem& problem);

// "async, explore, visibility 1".
std::string DescribeModel(const v1::Problem& problem);

}  // namespace ringsynth::cli
