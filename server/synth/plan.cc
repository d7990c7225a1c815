#include "server/synth/plan.h"

#include <algorithm>

#include "common/base/digest.h"
#include "common/base/status.h"
#include "common/ring/tuple.h"
#include "server/gathering/class_rank.h"

namespace ringsynth::synth {
namespace {

constexpr size_t kMostStartsInAMessage = 8;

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
    : problem_(std::move(problem)), contents_(std::move(contents)) {
  std::string moves;
  const std::vector<Row>& rows = contents_.rows;
  for (uint32_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    absl::StrAppend(&moves, row.moves, ",");
    if (static_cast<Outlook>(row.outlook) != Outlook::kGathers) continue;
    *costs_.total += row.cost;
    if (!problem_.starts.Contains(Rep(i), /*gatherable=*/true)) continue;
    if (costs_.starts++ == 0 || row.cost > rows[costs_.worst_row].cost) {
      costs_.worst_row = i;
    }
    costs_.optimal += row.cost == row.least_cost;
  }
  if (costs_.starts > 0) costs_.worst = UnlessNone(rows[costs_.worst_row].cost);
  if (!costs_.worst) costs_.total.reset();
  // Another SAT solver may find other moves, so the id depends on the moves.
  if (!impossible()) id_ = absl::StrCat(problem_.Key(), "-t", Digest(moves));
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
  bytes += 2 * problem_.starts.names().size() *
           (sizeof(std::vector<int>) + problem_.ring.robots * sizeof(int));
  return static_cast<int64_t>(bytes);
}

Configuration Plan::Rep(uint32_t row) const {
  return WithRank(problem_.ring, contents_.rows[row].rank);
}

absl::Status Plan::HasAlgorithm() const {
  if (!impossible()) return absl::OkStatus();
  const Conflict& blamed = contents_.conflicts.front();
  std::string message = "no algorithm gathers under async from ";
  for (size_t i = 0; i < std::min(blamed.size(), kMostStartsInAMessage); ++i) {
    absl::StrAppend(&message, i > 0 ? " and " : "",
                    FormatTuple(Rep(blamed[i]).Gaps()));
  }
  if (blamed.size() > kMostStartsInAMessage) {
    absl::StrAppend(&message, " and ", blamed.size() - kMostStartsInAMessage,
                    " more starts");
  }
  return absl::FailedPreconditionError(message);
}

}  // namespace ringsynth::synth
