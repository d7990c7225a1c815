#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "common/base/stop.h"
#include "common/ring/configuration.h"
#include "server/rules/rows.h"
#include "server/rules/view_table.h"

namespace ringsynth::rules {

enum class TableFormat { kJsonl, kCsv };

struct TableLimits {
  int64_t max_bytes = int64_t{1} << 30;  // For the text and the table together.
  StopCheck stop = NeverStop;
};

// The algorithm in a table file. A ruling names its row by index.
class Table : public Algorithm {
 public:
  static absl::StatusOr<Table> Read(const Source& source, TableFormat format,
                                    Ring ring, const TableLimits& limits = {});

  absl::StatusOr<Ruling> Decide(ViewGaps view) const override {
    return views_.Decide(view);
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
