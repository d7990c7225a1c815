// Observations as users read and write them, in the form of a rule's pattern.
//
// A node is a count, or with colours a letter for each robot; the robot's own
// node is in brackets, with its own light first. A short-sighted robot has its
// nodes in a row, ". [ab] b". Any other has the occupied nodes and the gaps
// between them, "([1], 2, [2], 3)".
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/model/observation.h"

namespace ringsynth {

std::string FormatObservation(const Observation& seen, const Model& model);

// Fails unless the sensor can give it, with these robots on this ring.
absl::StatusOr<Observation> ParseObservation(absl::string_view text, Ring ring,
                                             const Model& model);

// Fails if that many robots of one colour on a node are more than the sensor
// counts, and says so.
absl::Status CheckCounted(const Sensor& sensor, bool own_node, int robots,
                          int colours = 1);

}  // namespace ringsynth
