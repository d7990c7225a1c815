#pragma once

#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/model/configuration.h"

namespace ringsynth {

// What one robot sees: the ring from its own node on, the way that it faces.
class View {
 public:
  // The gaps without the -1s of the robot's own tower. All k gaps, with those
  // -1s at the ends (the paper's observation), say the same and are accepted.
  static absl::StatusOr<View> FromGaps(Ring ring, absl::Span<const int> gaps);
  // Robots per node, starting with the robot's own.
  static absl::StatusOr<View> FromOccupancy(Ring ring,
                                            absl::Span<const int> occupancy);
  // The view of a tower that faces forward.
  static View Of(const Configuration& configuration, int tower);

  // The robot is in tower 0, on node 0, and faces forward.
  const Configuration& configuration() const { return configuration_; }

  std::vector<int> Gaps() const;
  View Mirrored() const;
  // Both readings agree, so the robot has no way to name a direction.
  bool disoriented() const { return *this == Mirrored(); }

  friend bool operator==(const View&, const View&) = default;

 private:
  explicit View(Configuration configuration)
      : configuration_(std::move(configuration)) {}

  Configuration configuration_;
};

}  // namespace ringsynth
