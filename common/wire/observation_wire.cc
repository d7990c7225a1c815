#include "common/wire/observation_wire.h"

#include <map>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/observation_text.h"
#include "common/wire/wire.h"

namespace ringsynth {
namespace {

absl::StatusOr<Colour> ReadLight(absl::string_view letter, const Model& model) {
  if (letter.size() > 1)
    return BadInput("the light ", Quoted(letter), " is not one letter");
  ASSIGN_OR_RETURN(const std::vector<Colour> lights,
                   ParseLights(letter, 1, model.colours));
  return lights.empty() ? Colour{0} : lights[0];
}

// The text form, so that both forms pass the same checks.
absl::StatusOr<std::string> TextOf(const Problem& problem,
                                   const v1::Observation& message) {
  if (!message.text().empty()) {
    if (message.sightings().empty() && message.light().empty())
      return message.text();
    return BadInput("give either text, or light and sightings");
  }
  const Sensor& sensor = problem.model.sensor;
  const auto [robots, nodes] = problem.ring;
  const int reach = sensor.short_sighted() ? sensor.visibility : nodes - 1;
  Observation seen{.nodes = sensor.short_sighted() ? 0 : nodes};
  ASSIGN_OR_RETURN(seen.light, ReadLight(message.light(), problem.model));
  std::map<std::pair<int, Colour>, int> counts;
  for (const v1::Observation::Sighting& sighting : message.sightings()) {
    int offset = sighting.offset();
    if (offset < -reach || offset > reach) {
      return BadInput("offset is ", offset, "; a robot sees from ", -reach,
                      " to ", reach);
    }
    if (offset < 0) offset += seen.nodes;
    ASSIGN_OR_RETURN(const Colour light,
                     ReadLight(sighting.light(), problem.model));
    if (sighting.robots() == 0) continue;
    int& count = counts[{offset, light}];
    if (sighting.robots() < 0 || sighting.robots() > robots - count) {
      return BadInput("the robots at offset ", sighting.offset(),
                      " must be from 0 to k = ", robots);
    }
    count += sighting.robots();
  }
  if (!counts.contains({0, seen.light})) {
    return BadInput(
        "a robot counts itself, so it needs a sighting at offset 0 with its "
        "own light");
  }
  for (const auto& [place, count] : counts) {
    seen.sightings.push_back(
        {place.first, place.second, static_cast<int16_t>(count)});
  }
  return FormatObservation(seen, problem.model);
}

// On a small ring a node is in sight twice, and shows the same colours.
bool AgreesWithItself(const Observation& seen, int nodes, int visibility) {
  const auto shows = [&](int offset, Colour colour) {
    return std::abs(offset) > visibility ||
           std::ranges::any_of(seen.sightings, [&](const Sighting& other) {
             return other.offset == offset && other.colour == colour;
           });
  };
  return std::ranges::all_of(seen.sightings, [&](const Sighting& one) {
    return shows(one.offset - nodes, one.colour) &&
           shows(one.offset + nodes, one.colour);
  });
}

absl::StatusOr<Observation> OnRing(absl::string_view text, Ring ring,
                                   const Model& model) {
  ASSIGN_OR_RETURN(Observation seen, ParseObservation(text, ring, model));
  if (!model.sensor.short_sighted() ||
      AgreesWithItself(seen, ring.nodes, model.sensor.visibility)) {
    return seen;
  }
  return BadInput(Quoted(text), ": on n = ", ring.nodes,
                  " some node is in sight twice, and must look the same");
}

}  // namespace

std::string LightToWire(Colour light, const Model& model) {
  return model.colours > 1 ? Letters({light}) : "";
}

v1::Observation ToWire(const Observation& seen, const Model& model) {
  v1::Observation message;
  message.set_light(LightToWire(seen.light, model));
  for (const auto [offset, colour, robots] : seen.sightings) {
    v1::Observation::Sighting& sighting = *message.add_sightings();
    sighting.set_offset(offset);
    sighting.set_light(LightToWire(colour, model));
    sighting.set_robots(robots);
  }
  message.set_text(FormatObservation(seen, model));
  return message;
}

absl::StatusOr<Observation> ObservationIn(const Problem& problem,
                                          const v1::View& view) {
  const Model& model = problem.model;
  const auto [robots, first] = problem.ring;
  const bool by_numbers = !view.gaps().empty() || !view.occupancy().empty();
  if (by_numbers + view.has_observation() + view.has_configuration() > 1) {
    return BadInput(
        "give exactly one of gaps, occupancy, observation and configuration");
  }
  if (view.has_configuration()) {
    ASSIGN_OR_RETURN(const Run run, RunFrom(problem, view.configuration()));
    return Observation::Of(run.ring, model.sensor, run.start.positions,
                           run.start.lights, /*robot=*/0);
  }
  if (!view.has_observation()) {
    if (model.colours > 1 || model.sensor.short_sighted() ||
        model.sensor.multiplicity != Multiplicity::kStrong) {
      return BadInput(
          "gaps and occupancy are for robots without lights that see and count "
          "all; give an observation or a configuration");
    }
    ASSIGN_OR_RETURN(const View read, FromWire(problem.ring, view));
    return Observation::OfView(problem.ring, read.Gaps());
  }
  ASSIGN_OR_RETURN(const std::string text, TextOf(problem, view.observation()));
  // The rings that are larger than a robot's sight all look alike.
  const int last_small =
      std::min(problem.last_nodes - 1, 2 * model.sensor.visibility + 1);
  for (int nodes = first; nodes <= last_small; ++nodes) {
    if (auto seen = OnRing(text, {robots, nodes}, model); seen.ok())
      return seen;
  }
  return OnRing(text, {robots, problem.most_nodes()}, model);
}

}  // namespace ringsynth
