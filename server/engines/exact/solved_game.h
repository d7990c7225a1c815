#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "absl/types/span.h"
#include "server/engines/exact/totals.h"
#include "server/solution/solution.h"

namespace ringsynth {

// The version of the tie-breaking rules. A test holds them to a digest.
inline constexpr uint32_t kStrategyRules = 1;

// The problem alone fixes the moves, so this needs no solve.
std::string ExactId(const Problem& problem);

// A solved FSYNC or SSYNC problem.
//
// Its table has a row only for the open classes that are won. The choice in a
// tight class is quicker to derive than to look up.
class SolvedGame final : public Solution, public ClassTable {
 public:
  struct Row {
    friend bool operator==(const Row&, const Row&) = default;

    uint64_t rank;
    uint32_t cost;
    uint32_t decision;  // Its number in the class's DecisionOrder.
  };

  // `table` ascends by rank, and lives as long as `owner`.
  SolvedGame(const Problem& problem, const Totals& totals,
             absl::Span<const Row> table, std::shared_ptr<const void> owner);

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  const ClassTable* classes() const override { return this; }
  // For a named set of starts, it walks through all classes.
  absl::StatusOr<Summary> Summarize(const StartSet& starts,
                                    const SolveOptions& options) const override;
  std::string Encode() const override;
  int64_t bytes() const override {
    return sizeof(SolvedGame) + table_.size() * sizeof(Row);
  }

  const Totals& totals() const { return totals_; }
  absl::Span<const Row> table() const { return table_; }
  Configuration worst_start() const;

 private:
  const Row* Find(uint64_t rank) const;
  absl::Status SumUpSet(const StartSet& starts, const SolveOptions& options,
                        Summary& summary) const;

  Totals totals_;
  absl::Span<const Row> table_;
  std::shared_ptr<const void> owner_;
};

}  // namespace ringsynth
