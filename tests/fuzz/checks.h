// What must hold whatever bytes a parser is given.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/algorithm.h"
#include "common/model/readings.h"

namespace ringsynth::rules {

// It blames the input, fits a gRPC status and is safe in a terminal.
inline void CheckRefusal(const absl::Status& status) {
  RINGSYNTH_CHECK(absl::IsInvalidArgument(status));
  RINGSYNTH_CHECK(status.message().size() < 4096);
  const std::vector<absl::string_view> lines =
      absl::StrSplit(status.message(), '\n');
  RINGSYNTH_CHECK(lines.size() == 1 ||
                  (lines.size() == 3 && absl::EndsWith(lines[2], "^")));
  for (const absl::string_view line : lines) {
    RINGSYNTH_CHECK(Printable(line) == line);
  }
}

// A graph may also be too large.
inline void CheckRefusalOrLimit(const absl::Status& status) {
  CheckRefusal(absl::IsResourceExhausted(status) ? BadInput(status.message())
                                                 : status);
}

// On a graph that is no ring.
inline void CheckLeastReading(const Algorithm& algorithm, const Model& model,
                              const Observation& seen) {
  const Readings readings(model, seen);
  const absl::StatusOr<Ruling> given = algorithm.Decide(seen);
  const absl::StatusOr<Ruling> least = algorithm.Decide(readings.least());
  RINGSYNTH_CHECK(given.ok() == least.ok());
  if (!given.ok()) return CheckRefusal(given.status());
  RINGSYNTH_CHECK(given->rule == least->rule);
  RINGSYNTH_CHECK(given->action.light == least->action.light);
  RINGSYNTH_CHECK(given->action.light < model.colours);
  RINGSYNTH_CHECK(Suits(model, seen, given->action.move));
  RINGSYNTH_CHECK(WaysOf(model, seen, given->action.move) ==
                  readings.WaysFor(least->action.move));
}

inline void CheckBothReadings(const Algorithm& algorithm, const Model& model,
                              const Observation& seen) {
  const absl::StatusOr<Ruling> ahead = algorithm.Decide(seen);
  if (!ahead.ok()) CheckRefusal(ahead.status());
  if (ahead.ok()) {
    RINGSYNTH_CHECK(ahead->action.light < model.colours);
    RINGSYNTH_CHECK(ahead->action.move == Move::kStay ||
                    (ahead->action.move == Move::kEither) ==
                        Disoriented(model.sensor, seen));
  }
  if (model.sensor.chirality) return;
  const absl::StatusOr<Ruling> behind = algorithm.Decide(seen.Mirrored());
  RINGSYNTH_CHECK(ahead.ok() == behind.ok());
  if (!ahead.ok()) return;
  RINGSYNTH_CHECK(ahead->rule == behind->rule);
  RINGSYNTH_CHECK(ahead->action.move == Mirrored(behind->action.move));
  RINGSYNTH_CHECK(ahead->action.light == behind->action.light);
}

// In the views of a few fleets that stand close together, with towers.
inline void CheckDecisions(const Algorithm& algorithm, Ring ring,
                           const Model& model) {
  std::minstd_rand random(1);
  for (int fleet = 0; fleet < 24; ++fleet) {
    std::vector<int> positions;
    std::vector<Colour> lights;
    for (int robot = 0; robot < ring.robots; ++robot) {
      positions.push_back(static_cast<int>(random() % std::min(ring.nodes, 8)));
      lights.push_back(random() % model.colours);
    }
    (model.graph.is_ring() ? CheckBothReadings : CheckLeastReading)(
        algorithm, model, Observation::Of(ring, model, positions, lights, 0));
  }
}

}  // namespace ringsynth::rules
