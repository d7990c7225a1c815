#include "common/model/readings.h"

#include <algorithm>
#include <bit>

namespace ringsynth {
namespace {

Observation InFrame(const Graph& graph, Graph::Frame frame,
                    const Observation& seen) {
  Observation mapped = seen;
  mapped.place = graph.Map(frame, seen.place);
  for (Sighting& sighting : mapped.sightings) {
    sighting.offset =
        (graph.Map(frame, seen.NodeOf(sighting)) - mapped.place + seen.nodes) %
        seen.nodes;
  }
  std::sort(mapped.sightings.begin(), mapped.sightings.end());
  return mapped;
}

}  // namespace

Readings::Readings(const Model& model, const Observation& seen)
    : model_(model), place_(seen.place) {
  const bool chirality = model.sensor.chirality;
  if (model.graph.is_ring()) {
    if (!chirality) least_ = seen.Mirrored();
    if (!chirality && least_ < seen) {
      frames_ = {1};
    } else {
      least_ = seen;
    }
    return;
  }
  const auto offer = [&](Graph::Frame frame, Observation reading) {
    if (frames_.empty() || reading < least_) {
      frames_ = {frame};
      least_ = std::move(reading);
    } else if (reading == least_) {
      frames_.push_back(frame);
    }
  };
  if (model.sensor.short_sighted()) {
    for (const int turn : model.patch().Turns(chirality))
      offer(turn, seen.Turned(turn));
  } else {
    for (const Graph::Frame frame : model.graph.FramesAt(place_, chirality))
      offer(frame, InFrame(model.graph, frame, seen));
  }
}

int Readings::PortIn(Graph::Frame frame, int port) const {
  return model_.graph.MapPort(frame, place_, port);
}

Move Readings::ToLeast(Move move) const {
  if (!HasPort(move)) return frames_.empty() ? move : Mirrored(move);
  int first = kMaxDegree;
  for (const Graph::Frame frame : frames_)
    first = std::min(first, PortIn(frame, PortOf(move)));
  return MoveThrough(first);
}

Move Readings::FromLeast(Move move) const {
  return HasPort(move) ? MoveThrough(std::countr_zero(WaysFor(move)))
                       : ToLeast(move);
}

PortSet Readings::WaysFor(Move least_move) const {
  if (!HasPort(least_move)) return 0;
  PortSet ways = 0;
  for (int port = 0; port < model_.graph.Ports(place_); ++port) {
    if (std::ranges::any_of(frames_, [&](Graph::Frame frame) {
          return PortIn(frame, port) == PortOf(least_move);
        })) {
      ways |= OnlyPort(port);
    }
  }
  return ways;
}

PortSet WaysOf(const Model& model, const Observation& seen, Move move) {
  if (!HasPort(move)) return 0;
  const Readings readings(model, seen);
  return readings.WaysFor(readings.ToLeast(move));
}

bool IsDirected(const Model& model, const Observation& seen, Move move) {
  return move == Move::kEither || std::popcount(WaysOf(model, seen, move)) > 1;
}

bool Suits(const Model& model, const Observation& seen, Move move) {
  if (move == Move::kStay) return true;
  const Graph& graph = model.graph;
  if (graph.is_ring()) {
    return !HasPort(move) &&
           (move == Move::kEither) == Disoriented(model.sensor, seen);
  }
  if (!HasPort(move) || PortOf(move) >= graph.Ports(seen.place)) return false;
  if (!model.sensor.short_sighted())
    return graph.Neighbour(seen.place, PortOf(move)) != Graph::kWall;
  const Offset next = Offset::Through(PortOf(move));
  return model.patch().Holds(next) && !seen.WallAt(next);
}

}  // namespace ringsynth
