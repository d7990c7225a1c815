// The questions of a sweep, and what is known of each.
#pragma once

#include <string>
#include <vector>

#include "common/model/model.h"
#include "common/sweep/cell.h"

namespace ringsynth::sweep {

inline constexpr size_t kMostCells = 10'000;

absl::Status TooManyCells();

// The ring sizes or the graphs that one algorithm is for: mostly just one.
struct Column {
  // "9", "6..12" or "grid:3x4".
  std::string Text() const;

  friend auto operator<=>(const Column&, const Column&) = default;

  int nodes = 0;
  int last_nodes = 0;
  std::vector<Graph> graphs;
};

struct Row {
  Model model;  // Without a graph.
  int robots = 0;
  std::vector<Cell> cells;  // One for each column.
};

// A part of the model that may differ from row to row.
struct Axis {
  absl::string_view name;  // Its option, without the dashes.
  bool numeric;
  std::string (*value)(const Model& model);
};

absl::Span<const Axis> Axes();

struct Grid {
  // Those in which the rows differ.
  std::vector<Axis> Varied() const;
  // What all cells have in common: "scheduler async, task explore; from ...".
  std::string Title() const;
  // "k 4, n 9, scheduler async".
  std::string Place(const Row& row, const Column& column) const;
  int64_t Count(Solvability answer) const;

  std::string starts;  // As the user named them; empty for the default.
  bool any_start = false;
  absl::Duration budget;  // Of one cell.
  std::vector<Column> columns;
  std::vector<Row> rows;  // At least one.
};

}  // namespace ringsynth::sweep
