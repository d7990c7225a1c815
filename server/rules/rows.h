// The rows of a table file as text, whatever its format.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "server/rules/source.h"

namespace ringsynth::rules {

inline constexpr int kMaxRowBytes = 64 << 10;

struct Field {
  std::string text;  // Empty if the row lacks the field.
  size_t offset = 0;
};

// A row gives a configuration with `gaps` and `moves`, or one observation with
// `view` and `move`.
struct Row {
  int line = 0;
  Field gaps;
  Field moves;
  Field cost;
  Field gatherable;
  Field view;
  Field move;
  Field light;
  Field model;
  Field made_for;
};

struct Column {
  absl::string_view name;
  Field Row::* field;
};

inline constexpr Column kColumns[] = {
    {"gaps", &Row::gaps},        {"moves", &Row::moves},
    {"cost", &Row::cost},        {"gatherable", &Row::gatherable},
    {"view", &Row::view},        {"move", &Row::move},
    {"light", &Row::light},      {"model", &Row::model},
    {"made_for", &Row::made_for}};

using RowVisitor = absl::FunctionRef<absl::Status(const Row&)>;

// Whether one of the first lines names the columns gaps and moves, or
// view and move.
bool HasCsvHeader(const Source& source);

absl::Status ForEachCsvRow(const Source& source, RowVisitor visit);
absl::Status ForEachJsonlRow(const Source& source, RowVisitor visit);

}  // namespace ringsynth::rules
