#include "server/check/sensing.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/observation_text.h"
#include "common/model/readings.h"

namespace ringsynth::check {
namespace {

constexpr int kMemoBits = 9;

size_t SlotOf(const Observation& seen) {
  uint64_t hash = seen.place << 8 | seen.light;
  for (const auto [offset, colour, robots] : seen.sightings) {
    hash =
        (hash + (static_cast<uint64_t>(offset) << 16 | colour << 8 | robots)) *
        0x9E3779B97F4A7C15;
    hash ^= hash >> 32;
  }
  return hash % (1 << kMemoBits);
}

bool ViewsRecur(const Model& model) {
  return !model.in_paper() || model.scheduler == Scheduler::kAsync;
}

// With the whole ring in sight: the nearest other robots are ahead, so the
// other reading is the greater.
bool NearerAhead(const Observation& seen) {
  if (seen.nodes == 0) return false;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.offset != 0)
      return sighting.offset < seen.nodes - seen.sightings.back().offset;
  }
  return false;
}

}  // namespace

Sensing::Sensing(Ring ring, const Model& model, const Algorithm& algorithm)
    : ring_(ring),
      model_(model),
      sensor_(model.sensor),
      algorithm_(algorithm),
      fired_(algorithm.rule_count()),
      seen_{.nodes = sensor_.short_sighted() ? 0 : ring.nodes},
      memos_(ViewsRecur(model) ? 1 << kMemoBits : 0) {}

void Sensing::Observe(int first) {
  const int count = static_cast<int>(crowds_.size());
  const int lowest = -sensor_.visibility;
  const int highest =
      sensor_.short_sighted() ? sensor_.visibility : ring_.nodes - 1;
  // The ring is unrolled: `shift` turns a crowd's node into its offset.
  int shift = -crowds_[first].offset;
  int at = first;
  while (sensor_.short_sighted()) {
    const int back = (at == 0 ? count : at) - 1;
    const int back_shift = at == 0 ? shift - ring_.nodes : shift;
    if (crowds_[back].offset + back_shift < lowest) break;
    at = back;
    shift = back_shift;
  }
  const int most_here = sensor_.CountsUpTo(/*own_node=*/true);
  const int most_there = sensor_.CountsUpTo(/*own_node=*/false);
  seen_.sightings.clear();
  for (int offset = 0; (offset = crowds_[at].offset + shift) <= highest;) {
    const int robots =
        std::min<int>(crowds_[at].robots, offset == 0 ? most_here : most_there);
    seen_.sightings.push_back(
        {offset, crowds_[at].colour, static_cast<int16_t>(robots)});
    if (++at == count) {
      at = 0;
      shift += ring_.nodes;
    }
  }
  if (sensor_.opaque) seen_.HideWhatIsBehind();
}

absl::StatusOr<Order> Sensing::Recall(const Observation& seen,
                                      bool disoriented) {
  if (memos_.empty()) return Decide(seen, disoriented);
  Memo& memo = memos_[SlotOf(seen)];
  if (memo.seen != seen) {
    ASSIGN_OR_RETURN(memo.order, Decide(seen, disoriented));
    memo.seen = seen;
  }
  return memo.order;
}

absl::Status Sensing::Unsuited(const Observation& seen) const {
  return absl::InternalError("the algorithm's move does not suit the view " +
                             FormatObservation(seen, model_));
}

absl::StatusOr<Order> Sensing::Decide(const Observation& seen,
                                      bool disoriented) {
  // Asking in one reading only makes each frame a symmetry by construction.
  std::optional<Readings> readings;
  if (!model_.graph.is_ring()) readings.emplace(model_, seen);
  const Observation& asked = readings ? readings->least() : seen;
  ASSIGN_OR_RETURN(const Ruling ruling, algorithm_.Decide(asked));
  const auto [move, light] = ruling.action;
  if (readings
          ? !Suits(model_, asked, move)
          : move != Move::kStay && (move == Move::kEither) != disoriented) {
    return Unsuited(asked);
  }
  if (ruling.rule >= 0 && ruling.rule < fired_.size())
    fired_[ruling.rule] = true;
  if (!readings) return Order{ruling.action};
  return Order{{readings->FromLeast(move), light}, readings->WaysFor(move)};
}

absl::StatusOr<Action> Sensing::Ask() {
  if (sensor_.chirality || NearerAhead(seen_))
    return Recall(seen_, /*disoriented=*/false);
  // Asking in one reading only makes the mirror a symmetry by construction.
  const Observation other = seen_.Mirrored();
  if (!(other < seen_)) return Recall(seen_, other == seen_);
  ASSIGN_OR_RETURN(const Order action, Recall(other, /*disoriented=*/false));
  return Action{Mirrored(action.move), action.light};
}

absl::StatusOr<Actions> Sensing::LookOnGraph(const State& state,
                                             RobotSet looking) {
  absl::InlinedVector<int, 16> nodes;
  absl::InlinedVector<Colour, 16> lights;
  Actions actions;
  for (const Robot& robot : state.robots) {
    nodes.push_back(robot.node);
    lights.push_back(robot.light);
    actions.push_back({{Move::kStay, robot.light}});
  }
  for (int i = 0; i < ring_.robots; ++i) {
    if ((looking & Only(i)) == 0) continue;
    ASSIGN_OR_RETURN(actions[i],
                     Recall(Observation::Of(ring_, model_, nodes, lights, i),
                            /*disoriented=*/false));
  }
  return actions;
}

absl::StatusOr<Actions> Sensing::Look(const State& state, RobotSet looking) {
  if (!model_.graph.is_ring()) return LookOnGraph(state, looking);
  Actions actions(ring_.robots);
  std::array<uint64_t, kMaxAlgorithmRobots> order;  // Node, light, robot.
  for (int i = 0; i < ring_.robots; ++i) {
    const Robot& robot = state.robots[i];
    actions[i].light = robot.light;
    order[i] = static_cast<uint64_t>(robot.node) << 16 | robot.light << 8 | i;
  }
  std::sort(order.begin(), order.begin() + ring_.robots);
  crowds_.clear();
  for (int i = 0; i < ring_.robots; ++i) {
    if (i == 0 || order[i] >> 8 != order[i - 1] >> 8) {
      crowds_.push_back({static_cast<int>(order[i] >> 16),
                         static_cast<Colour>(order[i] >> 8), 0});
    }
    ++crowds_.back().robots;
  }

  const uint64_t* members = order.data();
  for (int crowd = 0, first = 0; crowd < crowds_.size();
       members += crowds_[crowd++].robots) {
    if (crowds_[crowd].offset != crowds_[first].offset) first = crowd;
    std::optional<Action> action;
    for (int i = 0; i < crowds_[crowd].robots; ++i) {
      const uint8_t robot = members[i];
      if ((looking & Only(robot)) == 0) continue;
      if (!action) {
        Observe(first);
        seen_.light = crowds_[crowd].colour;
        ASSIGN_OR_RETURN(action, Ask());
      }
      actions[robot] = {*action};
    }
  }
  return actions;
}

std::vector<int> Sensing::UnfiredRules() const {
  std::vector<int> unfired;
  for (int rule = 0; rule < fired_.size(); ++rule) {
    if (!fired_[rule]) unfired.push_back(rule);
  }
  return unfired;
}

}  // namespace ringsynth::check
