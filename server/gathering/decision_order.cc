#include "server/gathering/decision_order.h"

#include <algorithm>

namespace ringsynth {

DecisionOrder::DecisionOrder(const ConfigClass& of, Scheduler scheduler)
    : tower_count_(of.rep().tower_count()) {
  // A tower on the axis goes first: it alone can break the symmetry.
  for (int i = 0; i < tower_count_; ++i) {
    if (of.Twin(i) == i) views_.push_back({i, i});
  }
  for (int i = 0; i < tower_count_; ++i) {
    if (of.Twin(i) > i) views_.push_back({i, *of.Twin(i)});
  }
  uint64_t combinations = scheduler == Scheduler::kFsync ? 1 : 0;
  for (const Twins& view : views_) {
    singles_ += view.ways_to_move();
    combinations = std::min<uint64_t>(combinations * (view.ways_to_move() + 1),
                                      UINT32_MAX);
  }
  end_ = static_cast<uint32_t>(
      std::min<uint64_t>(singles_ + combinations, UINT32_MAX));
}

void DecisionOrder::Twins::Set(uint32_t way, Decision& decision) const {
  decision[first] = first == second ? Move::kEither
                    : way == 0      ? Move::kForward
                                    : Move::kBackward;
  decision[second] = Mirrored(decision[first]);
}

std::optional<Decision> DecisionOrder::At(uint32_t number) const {
  if (number >= end_) return std::nullopt;
  Decision decision(tower_count_, Move::kStay);
  for (const Twins& view : views_) {
    if (number < view.ways_to_move()) {
      view.Set(number, decision);
      return decision;
    }
    number -= view.ways_to_move();
  }
  // What is left has one digit for each view, and 0 stays.
  int moving_views = 0;
  for (const Twins& view : views_) {
    const uint32_t base = view.ways_to_move() + 1;
    if (number % base != 0) {
      view.Set(number % base - 1, decision);
      ++moving_views;
    }
    number /= base;
  }
  if (moving_views < 2) return std::nullopt;
  return decision;
}

}  // namespace ringsynth
