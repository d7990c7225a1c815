#include "common/model/shared_views.h"

#include <optional>

namespace ringsynth {
namespace {

// Views repeat every `period` towers. Within a period, `twin_of_first` has the
// first tower's view in the other reading.
SharedViews Under(int towers, int period, std::optional<int> twin_of_first) {
  SharedViews views;
  for (int first = 0; first < period; ++first) {
    std::optional<int> twin;
    if (twin_of_first) twin = (*twin_of_first - first + period) % period;
    if (twin && *twin < first) continue;
    SharedView& view = views.emplace_back();
    view.disoriented = twin == first;
    for (int turn = 0; turn < towers; turn += period) {
      view.holders.push_back({first + turn, false});
      if (twin > first) view.holders.push_back({*twin + turn, true});
    }
  }
  return views;
}

}  // namespace

absl::Span<const Move> SharedView::moves() const {
  static constexpr Move kDisoriented[] = {Move::kStay, Move::kEither};
  static constexpr Move kOriented[] = {Move::kStay, Move::kForward,
                                       Move::kBackward};
  if (disoriented) return kDisoriented;
  return kOriented;
}

void SharedView::Set(Move move, Decision& decision) const {
  for (const auto [tower, mirrored] : holders) {
    decision[tower] = mirrored ? Mirrored(move) : move;
  }
}

SharedViews SharedViewsOf(const Configuration& configuration) {
  const int towers = configuration.tower_count();
  const Configuration first = Frame{}.Read(configuration);
  int period = 1;
  while (period < towers &&
         (towers % period != 0 || Frame{period}.Read(configuration) != first)) {
    ++period;
  }
  for (int twin = 0; twin < period; ++twin) {
    if (Frame{twin, /*mirrored=*/true}.Read(configuration) == first) {
      return Under(towers, period, twin);
    }
  }
  return Under(towers, period, std::nullopt);
}

SharedViews SharedViewsOf(const ConfigClass& of) {
  if (of.symmetry() == Symmetry::kPeriodic) return SharedViewsOf(of.rep());
  const int towers = of.rep().tower_count();
  return Under(towers, towers, of.Twin(0));
}

}  // namespace ringsynth
