// The parts of a Promela model that depend on no algorithm. They follow the
// definitions of the models, and nothing of the verifier.
#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "common/model/model.h"

namespace ringsynth::check::promela {

// The state, and what the other parts build on. $0 is the type of a node.
absl::string_view Robots();
// observe(me): fills the reading `way`.
std::string Sight(const Sensor& sensor);
// note_swaps(), note_nodes(), choose_target() and the claim.
std::string Claim(const Model& model);
// The processes, `still` and launch().
absl::string_view Processes(Scheduler scheduler);
// Steps that all schedulers share. They need `decide`.
std::string Turns(const Graph& graph);
absl::string_view Init();

}  // namespace ringsynth::check::promela
