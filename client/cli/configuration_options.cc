#include "client/cli/configuration_options.h"

#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {

Options ConfigurationOptions() {
  return {{"--config", "GAPS",
           "Empty nodes from each robot to the next; -1 within a tower."},
          {"--positions", "NODES", "The node of each robot, from 0."}};
}

absl::StatusOr<v1::Configuration> ReadConfiguration(
    const Arguments& arguments) {
  const bool by_gaps = arguments.Has("--config");
  if (by_gaps == arguments.Has("--positions")) {
    return BadInput("give exactly one of --config and --positions");
  }
  const char* option = by_gaps ? "--config" : "--positions";
  v1::Configuration message;
  RETURN_IF_ERROR(ReadTuple(
      option, *arguments.Get(option),
      by_gaps ? *message.mutable_gaps() : *message.mutable_positions()));
  return message;
}

}  // namespace ringsynth::cli
