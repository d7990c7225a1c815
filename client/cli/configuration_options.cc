#include "client/cli/configuration_options.h"

#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {

Options ConfigurationOptions() {
  return {{"--config", "GAPS",
           "Empty nodes from each robot to the next; -1 within a tower. Lights "
           "may follow, as in 0,0,6:aab."},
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
  RETURN_IF_ERROR(ReadTupleAndLights(
      option, *arguments.Get(option),
      by_gaps ? *message.mutable_gaps() : *message.mutable_positions(),
      message));
  return message;
}

}  // namespace ringsynth::cli
