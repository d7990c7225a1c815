#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "common/base/budget.h"
#include "common/ring/configuration.h"
#include "server/rules/rows.h"
#include "server/rules/view_table.h"

namespace ringsynth::rules {

enum class TableFormat { kJsonl, kCsv };

// The algorithm in a table file. A ruling names its row by index.
class Table : public Algorithm {
 public:
  static absl::StatusOr<Table> Read(const Source& source, TableFormat format,
                                    Ring ring, const Limits& limits = {});

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    return views_.Decide(seen);
  }
  std::string Label(int rule) const override;

  // The cost that the class's first row claims, if it claims one.
  std::optional<int64_t> StatedCost(const Configuration& configuration) const;

  int64_t bytes() const;

 private:
  struct RowNote {
    int line;
    std::optional<int64_t> cost;
  };

  explicit Table(Ring ring) : views_(ring) {}

  absl::Status Add(const Source& source, const Row& row);

  ViewTable views_;
  std::deque<RowNote> rows_;
};

}  // namespace ringsynth::rules
