#include "client/cli/configuration_options.h"

#include <algorithm>

#include "client/cli/problem_options.h"
#include "common/base/status.h"

namespace ringsynth::cli {

Options ConfigurationOptions() {
  return {{"--config", "GAPS",
           "The empty nodes from each robot to the next, or -1 within a tower. "
           "Lights may follow, as in 0,0,6:aab. Or nodes: '@0,2 on line:5'. A "
           "single --start also works."},
          {"--positions", "NODES", "Each robot's node, counted from 0."},
          {"--view", "GAPS",
           "The gaps that one robot sees, without the -1s of its own tower. "
           "Forward is into the first gap."},
          {"--occupancy", "COUNTS",
           "The number of robots on each node. Begin at one robot, and go the "
           "way it faces."}};
}

absl::StatusOr<v1::Configuration> ReadConfiguration(
    const Arguments& arguments, const v1::Problem& problem) {
  Options given = ConfigurationOptions();
  std::erase_if(
      given, [&](const Option& option) { return !arguments.Has(option.name); });
  if (given.empty() && problem.starts().list_size() == 1)
    return problem.starts().list(0);
  if (given.size() != 1) {
    return BadInput(
        "give exactly one of --config, --positions, --view and --occupancy");
  }
  const absl::string_view option = given[0].name;
  v1::Configuration message;
  const std::string text = *arguments.Get(option);
  if (option == "--positions" || (option == "--config" && NamesNodes(text))) {
    RETURN_IF_ERROR(ReadNodes(arguments, option, text, message));
    return message;
  }
  google::protobuf::RepeatedField<int32_t> numbers;
  RETURN_IF_ERROR(ReadTupleAndLights(option, text, numbers, message));
  if (option == "--occupancy") {
    for (int node = 0; node < numbers.size(); ++node) {
      if (numbers[node] < 0 || numbers[node] > kMaxRobots ||
          numbers.size() != problem.nodes()) {
        return BadInput("--occupancy needs a count of robots for each of the ",
                        problem.nodes(), " nodes");
      }
      for (int i = 0; i < numbers[node]; ++i) message.add_positions(node);
    }
  } else {
    if (option == "--view" && !numbers.empty())
      numbers.Resize(std::max(numbers.size(), problem.robots()), -1);
    *message.mutable_gaps() = numbers;
  }
  return message;
}

}  // namespace ringsynth::cli
