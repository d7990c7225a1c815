// The option --graph.
#pragma once

#include <vector>

#include "common/command_line/arguments.h"
#include "common/model/graph.h"

namespace ringsynth::cli {

Option GraphOption();

// Turns rings into -n and files into their edges, so that only the names of
// other graphs are left in --graph.
absl::Status SettleGraphs(Arguments& arguments);

// Unless there is a -n or a --graph, adds the graphs that the FILE names.
Arguments WithGraphsOfFile(Arguments arguments);

// Fails if the FILE is for graphs, and says which --graph to give.
absl::Status AskForGraphsOfFile(const Arguments& arguments);

// Ascending. None for rings.
absl::StatusOr<std::vector<Graph>> ReadGraphs(const Arguments& arguments);

}  // namespace ringsynth::cli
