#include "common/wire/observation_wire.h"

#include <bit>
#include <map>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/observation_text.h"
#include "common/model/readings.h"

namespace ringsynth {
namespace {

absl::StatusOr<Colour> ReadLight(absl::string_view letter, const Model& model) {
  if (letter.size() > 1)
    return BadInput("the light ", Quoted(letter), " is not one letter");
  ASSIGN_OR_RETURN(const std::vector<Colour> lights,
                   ParseLights(letter, 1, model.colours));
  return lights.empty() ? Colour{0} : lights[0];
}

absl::StatusOr<int> NodeNumbered(int node, int nodes) {
  if (node >= 0 && node < nodes) return node;
  return BadInput("the graph has the nodes 0 to ", nodes - 1, ", not ", node);
}

// As a Sighting has it.
absl::StatusOr<int> OffsetOf(const v1::Observation::Sighting& sighting,
                             const Model& model, const Observation& seen) {
  const int offset = sighting.offset();
  const int reach = seen.nodes > 0 ? seen.nodes - 1 : model.sensor.visibility;
  const int height = model.patch().Height();
  if (sighting.south() < -height || sighting.south() > height) {
    return BadInput("south is ", sighting.south(), "; a robot sees from ",
                    -height, " to ", height);
  }
  if (seen.nodes > 0 && !model.graph.is_ring()) {
    ASSIGN_OR_RETURN(const int node,
                     In("offset", NodeNumbered(offset, seen.nodes)));
    return (node - seen.place + seen.nodes) % seen.nodes;
  }
  const int most = reach - std::abs(sighting.south());
  if (offset < -most || offset > most) {
    return BadInput("offset is ", offset, "; a robot sees from ", -most, " to ",
                    most);
  }
  return offset < 0 && seen.nodes > 0
             ? offset + seen.nodes
             : Offset{sighting.south(), offset}.Packed();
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
  Observation seen{.nodes = sensor.short_sighted() ? 0 : nodes};
  if (!problem.model.graph.is_ring() && !sensor.short_sighted()) {
    ASSIGN_OR_RETURN(seen.place,
                     In("node", NodeNumbered(message.node(), nodes)));
  }
  ASSIGN_OR_RETURN(seen.light, ReadLight(message.light(), problem.model));
  std::map<std::pair<int, Colour>, int> counts;
  for (const v1::Observation::Sighting& sighting : message.sightings()) {
    ASSIGN_OR_RETURN(const int offset, OffsetOf(sighting, problem.model, seen));
    if (sighting.wall()) {
      if (!problem.model.graph.is_lattice() || seen.nodes > 0 || offset == 0 ||
          sighting.robots() != 0) {
        return BadInput(
            "a wall holds no robot, and only short-sighted robots on lines "
            "and grids see one");
      }
      counts[{offset, Sighting::kWall}] = 1;
    }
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
  for (const auto& [place, count] : counts) {
    if (place.second != Sighting::kWall &&
        counts.contains({place.first, Sighting::kWall}))
      return BadInput("a wall holds no robot");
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
  if (!model.sensor.short_sighted() || model.sensor.opaque ||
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
  message.set_node(seen.place);
  for (const Sighting& each : seen.sightings) {
    v1::Observation::Sighting& sighting = *message.add_sightings();
    const Offset offset = seen.nodes > 0 ? Offset{0, seen.NodeOf(each)}
                                         : Offset::Unpack(each.offset);
    sighting.set_offset(offset.east);
    sighting.set_south(offset.south);
    sighting.set_wall(each.colour == Sighting::kWall);
    if (sighting.wall()) continue;
    sighting.set_light(LightToWire(each.colour, model));
    sighting.set_robots(each.robots);
  }
  message.set_text(FormatObservation(seen, model));
  return message;
}

void PutWays(const Model& model, const Observation& seen, Move move,
             google::protobuf::RepeatedPtrField<v1::Way>& ways) {
  for (PortSet left = WaysOf(model, seen, move); left != 0; left &= left - 1) {
    const int port = std::countr_zero(left);
    v1::Way& way = *ways.Add();
    way.set_move(ToWire(MoveThrough(port), model.graph));
    if (seen.nodes > 0) way.set_node(model.graph.Neighbour(seen.place, port));
    way.set_text(FormatMove(MoveThrough(port), model.graph, seen.place));
  }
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
    return Observation::Of(run.ring, run.model, run.start.positions,
                           run.start.lights, /*robot=*/0);
  }
  if (!view.has_observation()) {
    if (!model.graph.is_ring()) {
      return BadInput(
          "gaps and occupancy are for rings; give an observation or a "
          "configuration");
    }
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
  if (!model.graph.is_ring()) {
    // Only on a torus may robots be in sight twice.
    Model widest = model;
    for (const Graph& graph : problem.more_graphs) {
      if (graph.kind() == Graph::Kind::kTorus) widest.graph = graph;
    }
    ASSIGN_OR_RETURN(Observation seen,
                     ParseObservation(text, problem.ring, widest));
    if (std::ranges::count(problem.Graphs(), Graph::Kind::kTorus,
                           &Graph::kind) > std::ssize(problem.more_graphs) &&
        std::ranges::count(seen.sightings, Sighting::kWall, &Sighting::colour) >
            0)
      return BadInput("it has a wall, and a torus has none");
    return seen;
  }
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
