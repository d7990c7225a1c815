#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "absl/types/span.h"
#include "server/gathering/summary.h"
#include "server/solution/solution.h"

namespace ringsynth {

// A solved FSYNC or SSYNC problem.
//
// Its table has a row only for the open classes that are won. The choice in a
// tight class is quicker to derive than to look up.
class SolvedGame final : public Solution {
 public:
  struct Row {
    friend bool operator==(const Row&, const Row&) = default;

    uint64_t rank;
    uint32_t cost;
    uint32_t decision;  // Its number in the class's DecisionOrder.
  };

  // `table` ascends by rank, and lives as long as `owner`.
  SolvedGame(const Problem& problem, const Summary& summary,
             absl::Span<const Row> table, std::shared_ptr<const void> owner)
      : problem_(problem),
        summary_(summary),
        table_(table),
        owner_(std::move(owner)) {}

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  const Problem& problem() const override { return problem_; }
  std::string id() const override { return StrategyId(problem_); }
  bool complete() const override { return true; }
  int64_t bytes() const override {
    return sizeof(SolvedGame) + table_.size() * sizeof(Row);
  }

  const Summary& summary() const { return summary_; }
  absl::Span<const Row> table() const { return table_; }
  Configuration worst_start() const;

 private:
  Problem problem_;
  Summary summary_;
  absl::Span<const Row> table_;
  std::shared_ptr<const void> owner_;
};

}  // namespace ringsynth
