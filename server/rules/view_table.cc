#include "server/rules/view_table.h"

#include <algorithm>

#include "common/base/status.h"

namespace ringsynth::rules {

ViewTable::ViewTable(Ring ring)
    : ring_(ring), views_(ring.robots, ring.nodes + 1) {}

TupleIndex::Tuple ViewTable::Key(ViewGaps view, bool reversed) const {
  TupleIndex::Tuple key(ring_.robots);  // Zeros pad a short view.
  for (size_t i = 0; i < view.size(); ++i) {
    key[i] = view[reversed ? view.size() - 1 - i : i] + 2;
  }
  return key;
}

void ViewTable::Set(ViewGaps view, Ruling ruling) {
  RINGSYNTH_CHECK(ruling.move == Move::kStay ||
                  (ruling.move == Move::kEither) == Disoriented(view));
  const bool reversed = CompareReadings(view) > 0;
  if (reversed) ruling.move = Mirrored(ruling.move);
  const TupleIndex::Id id = views_.Insert(Key(view, reversed));
  rulings_.resize(views_.size());
  rulings_[id] = ruling;
}

std::optional<Ruling> ViewTable::Find(ViewGaps view) const {
  const bool reversed = CompareReadings(view) > 0;
  const std::optional<TupleIndex::Id> id = views_.Find(Key(view, reversed));
  if (!id) return std::nullopt;
  Ruling ruling = rulings_[*id];
  if (reversed) ruling.move = Mirrored(ruling.move);
  return ruling;
}

int64_t ViewTable::bytes() const {
  return views_.bytes() + size() * int64_t{sizeof(Ruling) + 1};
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
