#include "server/engines/exact/solved_game.h"

#include <algorithm>

#include "common/model/classes.h"
#include "server/engines/exact/census.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/decision_order.h"
#include "server/engines/exact/game_file.h"
#include "server/engines/exact/tight.h"

namespace ringsynth {

std::string ExactId(const Problem& problem) {
  return absl::StrCat(problem.Key(), "-s", kStrategyRules);
}

SolvedGame::SolvedGame(const Problem& problem, const Totals& totals,
                       absl::Span<const Row> table,
                       std::shared_ptr<const void> owner)
    : Solution({problem, Engine::kExact}),
      totals_(totals),
      table_(table),
      owner_(std::move(owner)) {
  id_ = ExactId(problem);
}

const SolvedGame::Row* SolvedGame::Find(uint64_t rank) const {
  const Row* row = std::ranges::lower_bound(table_, rank, {}, &Row::rank);
  return row == table_.end() || row->rank != rank ? nullptr : row;
}

absl::StatusOr<Choice> SolvedGame::InClass(const ConfigClass& of) const {
  if (auto proved = ProvedChoice(problem(), of)) return *std::move(proved);
  const Row* row = Find(RankOf(of.rep()));
  if (row == nullptr) return Choice::Lost(of.rep());
  std::optional<Decision> decision =
      DecisionOrder(of, problem().model.scheduler).At(row->decision);
  if (!decision) return absl::DataLossError("the table names no decision");
  return Choice{row->cost, *std::move(decision)};
}

Configuration SolvedGame::worst_start() const {
  return WithRank(problem().ring, totals_.worst_rank);
}

std::string SolvedGame::Encode() const { return EncodeGame(*this); }

absl::StatusOr<Summary> SolvedGame::Summarize(
    const StartSet& starts, const SolveOptions& options) const {
  Summary summary{.classes = {{totals_.classes(), totals_.winning,
                               totals_.periodic, totals_.edge_edge,
                               totals_.otherwise_lost, totals_.total_cost}}};
  if (starts.named()) {
    RETURN_IF_ERROR(SumUpSet(starts, options, summary));
    return summary;
  }
  summary.worst_start = {worst_start().Gaps()};
  summary.worst_cost = totals_.worst_cost;
  summary.Judge({totals_.winning, totals_.classes(), true}, /*complete=*/true);
  if (starts.listed())
    RETURN_IF_ERROR(summary.Judge(*this, problem().ring, starts));
  return summary;
}

absl::Status SolvedGame::SumUpSet(const StartSet& starts,
                                  const SolveOptions& options,
                                  Summary& summary) const {
  const Ring ring = problem().ring;
  Problem within = problem();
  within.starts = starts;
  std::optional<Census> census = Census::Take(within, options);
  if (!census) return absl::CancelledError("cancelled");
  Totals& set = census->settled;
  std::optional<Placement> lost = starts.LostStart(ring);
  for (const OpenClass& open : census->open) {
    if (const Row* row = Find(open.rank)) {
      set.AddWinning(row->cost, row->rank);
    } else if (++set.otherwise_lost == 1 && !lost) {
      lost = {WithRank(ring, open.rank).Gaps()};
    }
  }
  const StartSet::Filter filter = StartSet::Filter::Of(starts.kind());
  const bool only_won = filter.shape == StartSet::Filter::Shape::kGatherable;
  Summary::Coverage& coverage = summary.coverage.emplace();
  coverage.share.starts = only_won ? set.winning : set.classes();
  if (coverage.share.starts == 0) return starts.Empty(ring);
  if (coverage.share.starts > set.winning) {
    summary.verdict = Solvability::kImpossible;
    summary.blame = {lost.value()};
    return absl::OkStatus();
  }
  coverage.share = {set.winning, set.winning, true};
  coverage.optimal_starts = set.winning;
  summary.Judge(coverage.share, /*complete=*/true);
  summary.worst_start = {WithRank(ring, set.worst_rank).Gaps()};
  summary.worst_cost = set.worst_cost;
  const absl::Status listed =
      ListClasses(ring, {filter.tower_free}, {.memory_bytes = kUnlimited},
                  [&](const Configuration& start) -> absl::Status {
                    ASSIGN_OR_RETURN(const Choice choice, In(start));
                    if (starts.Contains(start, choice.served()))
                      coverage.served.push_back({start.Gaps()});
                    return coverage.served.size() < Summary::kMostInAList
                               ? absl::OkStatus()
                               : absl::CancelledError("enough");
                  });
  return absl::IsCancelled(listed) ? absl::OkStatus() : listed;
}

}  // namespace ringsynth
