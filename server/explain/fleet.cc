#include "server/explain/fleet.h"

#include "common/base/status.h"

namespace ringsynth::explain {

Fleet::Fleet(Ring ring, std::vector<int> positions)
    : positions_(std::move(positions)),
      configuration_(Configuration::FromPositions(ring, positions_).value()) {}

int Fleet::TowerOf(int robot) const {
  const Towers& towers = configuration_.towers();
  const auto* const tower =
      std::ranges::lower_bound(towers, positions_[robot], {}, &Tower::node);
  return static_cast<int>(tower - towers.begin());
}

std::vector<Move> Fleet::MovesOf(const Decision& decision) const {
  std::vector<Move> moves(positions_.size());
  for (int robot = 0; robot < moves.size(); ++robot) {
    moves[robot] = decision[TowerOf(robot)];
  }
  return moves;
}

std::vector<Move> Fleet::MovesOf(absl::Span<const Split> splits) const {
  std::vector<Split> left(splits.begin(), splits.end());
  std::vector<Move> moves(positions_.size());
  for (int robot = 0; robot < moves.size(); ++robot) {
    Split& split = left[TowerOf(robot)];
    moves[robot] = split.forward-- > 0    ? Move::kForward
                   : split.backward-- > 0 ? Move::kBackward
                                          : Move::kStay;
  }
  return moves;
}

Fleet Fleet::After(absl::Span<const Move> moves) const {
  const Ring ring = configuration_.ring();
  std::vector<int> positions = positions_;
  for (size_t robot = 0; robot < moves.size(); ++robot) {
    RINGSYNTH_CHECK(moves[robot] != Move::kEither);
    if (moves[robot] == Move::kStay) continue;
    const int step = moves[robot] == Move::kForward ? 1 : -1;
    positions[robot] = ring.Wrap(positions[robot] + step);
  }
  return {ring, std::move(positions)};
}

}  // namespace ringsynth::explain
