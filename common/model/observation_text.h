// Observations as users read and write them, in the form of a rule's pattern.
//
// A node is a count, or with colours a letter for each robot; the robot's own
// node is in brackets, with its own light first. A short-sighted robot has its
// nodes in a row, ". [ab] b". Any other has the occupied nodes and the gaps
// between them, "([1], 2, [2], 3)".
//
// In a lattice a wall is x, and slashes part the rows: "x / . [a] b / .". With
// a whole graph in sight each robot has its node, and its light if it has one:
// "[3:a] 0:b 7:a".
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/model/observation.h"

namespace ringsynth {

std::string FormatObservation(const Observation& seen, const Model& model);

// Fails unless the sensor can give it, with these robots on this ring; in a
// lattice, on one of some size.
absl::StatusOr<Observation> ParseObservation(absl::string_view text, Ring ring,
                                             const Model& model);

// The words for the nodes of a patch, in one line.
std::string JoinPatch(Patch patch, absl::Span<const std::string> words);

// "north", or where the directions have no names "to 3". `node` is the robot's.
std::string FormatMove(Move move, const Graph& graph, int node);
// Fails for a move that leads into a wall, or to no neighbour.
absl::StatusOr<Move> ParseMove(absl::string_view text, const Model& model,
                               const Observation& seen);

// Fails if that many robots of one colour on a node are more than the sensor
// counts, and says so.
absl::Status CheckCounted(const Sensor& sensor, bool own_node, int robots,
                          int colours = 1);

}  // namespace ringsynth
