// The parts of a Promela model that are for graphs other than rings. They
// follow the definitions of the models, and nothing of the verifier.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/model/model.h"

namespace ringsynth::check::promela {

// A move is a set of ports, and with a light it must fit Spin's integers.
inline constexpr int kMaxPorts = 24;

// The move that leaves by these ports.
constexpr int MoveBy(PortSet ports) { return static_cast<int>(ports << 3); }

// In place of Robots() and Sight(): the graph, the state and observe(me).
absl::StatusOr<std::string> RobotsOnGraph(const Model& model);

// For Turns(): the adversary picks one of the ports.
absl::string_view DirectOnGraph();

// `decide`, from the tries of the rules in one reading.
std::string RulesOnGraph(absl::string_view tries);

// `decide`, from the text that looks for the view `sought` in a table.
std::string TableOnGraph(absl::string_view search);

}  // namespace ringsynth::check::promela
