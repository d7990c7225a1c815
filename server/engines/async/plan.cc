#include "server/engines/async/plan.h"

#include <algorithm>

#include "common/base/digest.h"
#include "common/base/status.h"
#include "server/engines/async/plan_file.h"
#include "server/engines/exact/class_rank.h"

namespace ringsynth::search::async {
namespace {

std::optional<int64_t> UnlessNone(uint32_t cost) {
  if (cost == Plan::Row::kNoCost) return std::nullopt;
  return cost;
}

}  // namespace

uint32_t Plan::Row::Pack(const Decision& decision) {
  uint32_t moves = 0;
  for (size_t tower = 0; tower < decision.size(); ++tower) {
    moves |= static_cast<uint32_t>(decision[tower]) << (2 * tower);
  }
  return moves;
}

Plan::Plan(Problem problem, Contents contents)
    : Solution({std::move(problem), Engine::kAsync}),
      contents_(std::move(contents)) {
  shortfall_.limit = contents_.cut_by;
  std::string moves;
  const std::vector<Row>& rows = contents_.rows;
  for (uint32_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    absl::StrAppend(&moves, row.moves, ",");
    const auto outlook = static_cast<Outlook>(row.outlook);
    shortfall_.undecided += outlook == Outlook::kUndecided;
    if (outlook != Outlook::kServed) continue;
    *totals_.total += row.cost;
    if (!key_.problem.starts.Contains(Rep(i), /*gatherable=*/true)) continue;
    if (totals_.starts++ == 0 || row.cost > rows[totals_.worst_row].cost) {
      totals_.worst_row = i;
    }
    totals_.optimal += row.cost == row.least_cost;
  }
  if (totals_.starts > 0)
    totals_.worst = UnlessNone(rows[totals_.worst_row].cost);
  if (!totals_.worst) totals_.total.reset();
  // Another SAT solver may find other moves, so the id depends on the moves.
  if (!impossible()) id_ = absl::StrCat(key_.Text(), "-t", Digest(moves));
}

absl::StatusOr<Choice> Plan::InClass(const ConfigClass& of) const {
  const uint64_t rank = RankOf(of.rep());
  const auto row =
      std::ranges::lower_bound(contents_.rows, rank, {}, &Row::rank);
  if (row == contents_.rows.end() || row->rank != rank) {
    return absl::DataLossError("the table lacks a class");
  }
  Decision decision;
  for (int tower = 0; tower < of.rep().tower_count(); ++tower) {
    decision.push_back(static_cast<Move>(row->moves >> (2 * tower) & 3));
  }
  return Choice{UnlessNone(row->cost), std::move(decision),
                static_cast<Outlook>(row->outlook),
                UnlessNone(row->least_cost)};
}

int64_t Plan::bytes() const {
  size_t bytes = sizeof(Plan) + contents_.rows.size() * sizeof(Row);
  for (const Conflict& conflict : contents_.conflicts) {
    bytes += sizeof(Conflict) + conflict.size() * sizeof(uint32_t);
  }
  // The cache's key is a second copy of the starts.
  bytes += 2 * key_.problem.starts.names().size() *
           (sizeof(std::vector<int>) + key_.problem.ring.robots * sizeof(int));
  return static_cast<int64_t>(bytes);
}

Configuration Plan::Rep(uint32_t row) const {
  return WithRank(key_.problem.ring, contents_.rows[row].rank);
}

std::string Plan::Encode() const { return EncodePlan(*this); }

std::vector<Placement> Plan::Names(absl::Span<const uint32_t> rows) const {
  std::vector<Placement> names;
  for (const uint32_t row : rows) names.push_back({Rep(row).Gaps()});
  return names;
}

absl::Status Plan::HasAlgorithm() const {
  if (!impossible()) return absl::OkStatus();
  return NoAlgorithm("gathers under async", Names(contents_.conflicts.front()));
}

std::vector<Placement> Plan::RivalsOf(const ConfigClass& of) const {
  for (const Conflict& conflict : contents_.conflicts) {
    if (Rep(conflict.front()) == of.rep())
      return Names(absl::MakeConstSpan(conflict).subspan(1));
  }
  return {};
}

void Plan::CountClasses(Summary& summary) const {
  Summary::ClassCounts& classes = summary.classes.emplace();
  Summary::Coverage& coverage = summary.coverage.emplace();
  classes.all = std::ssize(contents_.rows);
  for (uint32_t i = 0; i < contents_.rows.size(); ++i) {
    const ConfigClass of = ConfigClass::Of(Rep(i));
    const Row& row = contents_.rows[i];
    const auto outlook = static_cast<Outlook>(row.outlook);
    coverage.Count(outlook);
    classes.won += outlook == Outlook::kServed;
    if (outlook == Outlook::kImpossible) {
      ++(of.symmetry() == Symmetry::kPeriodic   ? classes.periodic
         : of.symmetry() == Symmetry::kEdgeEdge ? classes.edge_edge
                                                : classes.otherwise_lost);
    }
    if (!problem().starts.Contains(of.rep(), row.least_cost != Row::kNoCost))
      continue;
    ++coverage.share.starts;
    if (outlook != Outlook::kServed && !impossible() &&
        coverage.left_out.size() < Summary::kMostInAList) {
      coverage.left_out.push_back({{of.rep().Gaps()}, outlook, RivalsOf(of)});
    }
  }
}

absl::StatusOr<Summary> Plan::Summarize(const StartSet& /*starts*/,
                                        const SolveOptions& /*options*/) const {
  Summary summary;
  CountClasses(summary);
  if (impossible()) {
    summary.verdict = Solvability::kImpossible;
    summary.blame = Names(contents_.conflicts.front());
    return summary;
  }
  Summary::ClassCounts& classes = summary.classes.value();
  Summary::Coverage& coverage = summary.coverage.value();
  const bool chosen = problem().starts.chosen();
  coverage.share.served = totals_.starts;
  coverage.share.largest = contents_.largest || chosen;
  coverage.optimal_starts = totals_.optimal;
  coverage.worst_at_least = contents_.worst_at_least;
  classes.total_cost = totals_.total;
  summary.worst_cost = totals_.worst;
  summary.worst_start = {Rep(totals_.worst_row).Gaps()};
  // Of all classes, not of those that SSYNC wins, or ASYNC would seem to do
  // better than SSYNC.
  summary.Judge(
      chosen ? coverage.share
             : Summary::Share{classes.won, classes.all, contents_.largest},
      complete());
  return summary;
}

}  // namespace ringsynth::search::async
