#include "server/engines/exact/decision_order.h"

#include <algorithm>

#include "common/model/step.h"

namespace ringsynth {
namespace {

uint32_t WaysToMove(const SharedView& view) { return view.disoriented ? 1 : 2; }

}  // namespace

DecisionOrder::DecisionOrder(const ConfigClass& of, Scheduler scheduler)
    : tower_count_(of.rep().tower_count()), views_(SharedViewsOf(of)) {
  // A tower on the axis goes first: it alone can break the symmetry.
  for (auto view = views_.begin(), next = view; view != views_.end(); ++view) {
    if (view->disoriented) std::rotate(next++, view, view + 1);
  }
  uint64_t combinations = AllAct(scheduler) ? 1 : 0;
  for (const SharedView& view : views_) {
    singles_ += WaysToMove(view);
    combinations =
        std::min<uint64_t>(combinations * (WaysToMove(view) + 1), UINT32_MAX);
  }
  end_ = static_cast<uint32_t>(
      std::min<uint64_t>(singles_ + combinations, UINT32_MAX));
}

std::optional<Decision> DecisionOrder::At(uint32_t number) const {
  if (number >= end_) return std::nullopt;
  Decision decision(tower_count_, Move::kStay);
  for (const SharedView& view : views_) {
    if (number < WaysToMove(view)) {
      view.Set(view.moves()[number + 1], decision);
      return decision;
    }
    number -= WaysToMove(view);
  }
  // What is left has one digit for each view, and 0 stays.
  int moving_views = 0;
  for (const SharedView& view : views_) {
    const uint32_t base = WaysToMove(view) + 1;
    if (number % base != 0) {
      view.Set(view.moves()[number % base], decision);
      ++moving_views;
    }
    number /= base;
  }
  if (moving_views < 2) return std::nullopt;
  return decision;
}

}  // namespace ringsynth
