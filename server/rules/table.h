#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "common/base/budget.h"
#include "common/model/configuration.h"
#include "server/rules/rows.h"
#include "server/rules/syntax.h"
#include "server/rules/view_table.h"

namespace ringsynth::rules {

enum class TableFormat { kJsonl, kCsv };

// The algorithm in a table file. A ruling names its row by index.
class Table : public Algorithm {
 public:
  // What the first row says of the whole table.
  struct Heading {
    int robots = 0;  // 0 if it does not tell.
    bool by_view =
        false;  // Else its rows are configurations, in the paper's model.
    std::optional<Model> model;
    GraphClaim graphs;
    // The lines of its `made_for` cell: a scheduler, or for views the starts.
    std::optional<RuleSet> made_for;
  };

  static absl::StatusOr<Heading> ReadHeading(const Source& source,
                                             TableFormat format);

  // The memory limit is for the text and the table together.
  static absl::StatusOr<Table> Read(const Source& source, TableFormat format,
                                    Ring ring, const Limits& limits = {},
                                    const Model& model = {});

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    return views_.Decide(seen);
  }
  std::string Label(int rule) const override;

  // The cost that the class's first row claims, if it claims one.
  std::optional<int64_t> StatedCost(const Configuration& configuration) const;
  // The class has a row that does not mark it as lost. A table of views claims
  // every class.
  bool Claims(const Configuration& configuration) const;

  bool HasRowFor(const Configuration& configuration) const {
    return NoteOn(configuration) != nullptr;
  }

  int64_t bytes() const;

 private:
  struct RowNote {
    int line;
    bool lost = false;
    std::optional<int64_t> cost;
  };

  Table(Ring ring, const Model& model) : views_(ring, model) {}

  absl::Status AddConfiguration(const Source& source, const Row& row);
  absl::Status AddView(const Source& source, const Row& row);
  // For the last row. `said` names the action in an error.
  absl::Status Set(const Observation& seen, Action action,
                   absl::string_view said);
  const RowNote* NoteOn(const Configuration& configuration) const;

  ViewTable views_;
  bool by_view_ = false;
  std::deque<RowNote> rows_;
};

}  // namespace ringsynth::rules
