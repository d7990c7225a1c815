// Robots with their lights, as users write them: GAPS:LIGHTS.
#pragma once

#include <compare>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "common/model/model.h"

namespace ringsynth {

// Robot i stands just before gaps[i], and shows lights[i].
struct Placement {
  // Of robots in any order.
  static Placement Of(Ring ring, absl::Span<const int> positions,
                      absl::Span<const Colour> lights);

  // Read the other way from the first robot.
  Placement Mirrored() const;

  // The least reading, which names its class: among all rotations, and without
  // chirality all mirror images too. No tower is split over its two ends.
  Placement Name(bool chirality) const;

  // "(0, 0, 6)" or "(0, 0, 6):aab".
  std::string Text() const;

  friend auto operator<=>(const Placement&, const Placement&) = default;

  std::vector<int> gaps;
  std::vector<Colour> lights;  // Empty if all are the first colour.
};

constexpr char Letter(Colour colour) { return static_cast<char>('a' + colour); }
std::string Letters(absl::Span<const Colour> lights);

// "aab", a letter for each robot, in any case. Empty if all are a.
absl::StatusOr<std::vector<Colour>> ParseLights(absl::string_view text,
                                                int robots, int colours);

}  // namespace ringsynth
