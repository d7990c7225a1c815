// The rows of a table file as text, whatever its format.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "server/rules/source.h"

namespace ringsynth::rules {

inline constexpr int kMaxRowBytes = 64 << 10;

struct Cell {
  std::string text;  // Empty if the row lacks the cell.
  size_t offset = 0;
};

struct Row {
  int line = 0;
  Cell gaps;
  Cell moves;
  Cell cost;
};

using RowVisitor = absl::FunctionRef<absl::Status(const Row&)>;

// Whether one of the first lines names the columns gaps and moves.
bool HasCsvHeader(const Source& source);

absl::Status ForEachCsvRow(const Source& source, RowVisitor visit);
absl::Status ForEachJsonlRow(const Source& source, RowVisitor visit);

}  // namespace ringsynth::rules
