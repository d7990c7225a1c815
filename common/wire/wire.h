// Ring types to messages and back. Reading checks; writing cannot fail.
#pragma once

#include "absl/status/statusor.h"
#include "common/model/config_class.h"
#include "common/model/placement.h"
#include "common/model/problem.h"
#include "common/model/run.h"
#include "common/model/view.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth {

// On a ring or a lattice.
v1::Move ToWire(Move move);
v1::Move ToWire(Move move, const Graph& graph);
v1::Objective ToWire(Objective objective);
v1::Scheduler ToWire(Scheduler scheduler);
v1::Symmetry ToWire(Symmetry symmetry);
v1::Task ToWire(Task task);
v1::Multiplicity ToWire(Multiplicity multiplicity);
// Leaves unset what is as in the paper, so that an older server takes it too.
v1::Problem ToWire(const Problem& problem);
// For a report: every part of the model is set.
v1::Problem SpelledOut(const Problem& problem);
// Sets the fields of the parts that are said.
void Put(const ModelOptions& model, v1::Problem& message);

// On a ring.
absl::StatusOr<Move> FromWire(v1::Move move);
absl::StatusOr<Objective> FromWire(v1::Objective objective);
absl::StatusOr<Scheduler> FromWire(v1::Scheduler scheduler);
absl::StatusOr<Symmetry> FromWire(v1::Symmetry symmetry);
// None for a ring.
absl::StatusOr<std::vector<Graph>> GraphsIn(const v1::Problem& problem);
// Of its first ring or graph. A ring's size is not checked.
absl::StatusOr<int> NodesIn(const v1::Problem& problem);
// With those nodes, and `robots` in place of the problem's.
absl::StatusOr<Ring> RingIn(const v1::Problem& problem, int robots);
// With the first of its graphs.
absl::StatusOr<ModelOptions> ModelOptionsIn(const v1::Problem& problem);
// Of the method, it keeps only whether to minimize.
absl::StatusOr<Problem> FromWire(const v1::Problem& problem);
absl::StatusOr<View> FromWire(Ring ring, const v1::View& view);
absl::StatusOr<Configuration> FromWire(Ring ring,
                                       const v1::Configuration& configuration);

// Makes these the problem's starts. Set its other fields first.
absl::Status ReadStarts(const v1::StartSet& starts, Problem& problem);

// Into a message with the fields of ClassName.
template <typename Message>
void Put(const Placement& placement, Message& message) {
  message.mutable_gaps()->Assign(placement.gaps.begin(), placement.gaps.end());
  message.set_lights(Letters(placement.lights));
  for (const int node : placement.nodes)
    message.add_nodes(placement.graph.NodeName(node));
  if (placement.graph.is_lattice()) message.set_graph(placement.graph.Name());
}

// Its robots in the order of the message, with no step yet.
absl::StatusOr<Run> RunFrom(Ring ring, const Model& model,
                            const v1::Configuration& start);

// The same on that ring or graph of the problem which the start is for.
absl::StatusOr<Run> RunFrom(const Problem& problem,
                            const v1::Configuration& start);

// kListed if it has a list.
absl::StatusOr<StartSet::Kind> KindOf(const v1::StartSet& starts);
// The list in the order in which it was written: on the problem's ring, or on
// each of its graphs.
absl::StatusOr<std::vector<Placement>> ListedIn(const Problem& problem,
                                                const v1::StartSet& starts);

}  // namespace ringsynth
