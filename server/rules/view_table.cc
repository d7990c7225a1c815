#include "server/rules/view_table.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/readings.h"

namespace ringsynth::rules {
namespace {

int Offsets(Ring ring, const Sensor& sensor) {
  return sensor.short_sighted() ? 2 * sensor.visibility + 1 : ring.nodes;
}

// On a small ring, a short-sighted robot sees some robots several times.
int MostSightings(Ring ring, const Sensor& sensor) {
  return ring.robots * ((Offsets(ring, sensor) - 1) / ring.nodes + 1);
}

}  // namespace

ViewTable::ViewTable(Ring ring, const Model& model)
    : ring_(ring),
      model_(model),
      most_sightings_(MostSightings(ring, model.sensor)),
      keys_(most_sightings_ + (model.colours > 1),
            uint64_t{1} * Offsets(ring, model.sensor) * model.colours *
                ring.robots) {}

ViewTable::Key ViewTable::KeyOf(const Observation& seen) const {
  const Observation other = seen.Mirrored();
  Key key{.mirrored = !model_.sensor.chirality && other < seen};
  for (const auto [offset, colour, robots] :
       (key.mirrored ? other : seen).sightings) {
    const uint64_t place = offset + model_.sensor.visibility;
    key.tuple.push_back((place * model_.colours + colour) * ring_.robots +
                        robots);
  }
  RINGSYNTH_CHECK(key.tuple.size() <= most_sightings_);
  key.tuple.resize(most_sightings_);
  if (model_.colours > 1) key.tuple.push_back(seen.light);
  return key;
}

void ViewTable::Set(const Observation& seen, Ruling ruling) {
  Move& move = ruling.action.move;
  RINGSYNTH_CHECK(Suits(model_, seen, move));
  if (!model_.graph.is_ring()) {
    const Readings readings(model_, seen);
    move = readings.ToLeast(move);
    on_graph_[readings.least()] = ruling;
    return;
  }
  const Key key = KeyOf(seen);
  if (key.mirrored) move = Mirrored(move);
  const TupleIndex::Id id = keys_.Insert(key.tuple);
  rulings_.resize(keys_.size());
  rulings_[id] = ruling;
}

std::optional<Ruling> ViewTable::Find(const Observation& seen) const {
  if (!model_.graph.is_ring()) {
    const Readings readings(model_, seen);
    const auto found = on_graph_.find(readings.least());
    if (found == on_graph_.end()) return std::nullopt;
    const auto [move, light] = found->second.action;
    return Ruling{{readings.FromLeast(move), light}, found->second.rule};
  }
  const Key key = KeyOf(seen);
  const std::optional<TupleIndex::Id> id = keys_.Find(key.tuple);
  if (!id) return std::nullopt;
  Ruling ruling = rulings_[*id];
  if (key.mirrored) ruling.action.move = Mirrored(ruling.action.move);
  return ruling;
}

int64_t ViewTable::bytes() const {
  return keys_.bytes() + size() * int64_t{sizeof(Ruling) + 1} +
         std::ssize(on_graph_) * int64_t{2 * sizeof(Observation)};
}

std::vector<int> ViewAmong(absl::Span<const int> gaps, int robot) {
  std::vector<int> view(gaps.size());
  std::ranges::rotate_copy(gaps, gaps.begin() + robot, view.begin());
  while (view.back() == -1) view.pop_back();
  view.erase(view.begin(),
             std::ranges::find_if(view, [](int gap) { return gap != -1; }));
  return view;
}

}  // namespace ringsynth::rules
