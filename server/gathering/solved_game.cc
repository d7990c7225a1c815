#include "server/gathering/solved_game.h"

#include <algorithm>

#include "server/gathering/class_rank.h"
#include "server/gathering/decision_order.h"
#include "server/gathering/tight.h"

namespace ringsynth {

absl::StatusOr<Choice> SolvedGame::InClass(const ConfigClass& of) const {
  if (auto proved = ProvedChoice(problem_, of)) return *std::move(proved);
  const uint64_t rank = RankOf(of.rep());
  const Row* row = std::ranges::lower_bound(table_, rank, {}, &Row::rank);
  if (row == table_.end() || row->rank != rank) return Choice::Lost(of.rep());
  std::optional<Decision> decision =
      DecisionOrder(of, problem_.model.scheduler).At(row->decision);
  if (!decision) return absl::DataLossError("the table names no decision");
  return Choice{row->cost, *std::move(decision)};
}

Configuration SolvedGame::worst_start() const {
  return WithRank(problem_.ring, summary_.worst_rank);
}

}  // namespace ringsynth
