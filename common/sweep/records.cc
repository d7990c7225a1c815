#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/sweep/formats.h"
#include "nlohmann/json.hpp"

namespace ringsynth::sweep {
namespace {

using Json = nlohmann::ordered_json;

Json NullIfEmpty(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

// The fields that do not depend on where and when the cell was solved.
Json RecordOf(const Row& row, const Column& column, const Judgement& judgement,
              bool extended) {
  Json record = {{"robots", row.robots},
                 {"nodes", column.nodes},
                 {"last_nodes", column.last_nodes}};
  for (const Axis& axis : Axes()) {
    const std::string value = axis.value(row.model);
    record[std::string(axis.name)] =
        axis.numeric ? Json(std::stoi(value)) : Json(value);
  }
  record["chirality"] = row.model.sensor.chirality;
  record["answer"] = std::string(Name(judgement.answer));
  const std::optional<Judgement::Share>& share = judgement.share;
  record["served_starts"] = share ? Json(share->served) : Json();
  record["starts"] = share ? Json(share->starts) : Json();
  record["largest"] = share ? Json(share->largest) : Json();
  record["strategy_id"] = NullIfEmpty(judgement.strategy_id);
  record["reason"] = NullIfEmpty(judgement.reason);
  if (!extended) return record;
  record["graph"] = NullIfEmpty(absl::StrJoin(
      column.graphs, " ",
      [](std::string* text, const Graph& graph) { *text += graph.Name(); }));
  record["opaque"] = row.model.sensor.opaque;
  record["exclusive"] = row.model.exclusive;
  return record;
}

// Only then do records have fields for these, so other files keep their
// columns.
bool IsExtended(const Grid& grid) {
  return !grid.columns[0].graphs.empty() ||
         std::ranges::any_of(grid.rows, [](const Row& row) {
           return row.model.sensor.opaque || row.model.exclusive;
         });
}

template <typename Visit>
void ForEachRecord(const Grid& grid, const Visit& visit) {
  const bool extended = IsExtended(grid);
  for (const Row& row : grid.rows) {
    for (size_t i = 0; i < row.cells.size(); ++i) {
      if (const std::optional<Judgement>& judgement = row.cells[i].judgement)
        visit(RecordOf(row, grid.columns[i], *judgement, extended), *judgement);
    }
  }
}

void AppendCsvField(std::string* line, const Json& value) {
  if (value.is_null()) return;
  const std::string text =
      value.is_string() ? value.get<std::string>() : value.dump();
  *line += text.find_first_of(",\"") == std::string::npos
               ? text
               : '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

}  // namespace

std::string ToCsv(const Grid& grid) {
  const Json blank = RecordOf({}, {}, {}, IsExtended(grid));
  std::string text;
  for (const auto& field : blank.items())
    absl::StrAppend(&text, text.empty() ? "" : ",", field.key());
  text += "\n";
  ForEachRecord(grid, [&](const Json& record, const Judgement& /*judgement*/) {
    absl::StrAppend(&text, absl::StrJoin(record, ",", AppendCsvField), "\n");
  });
  return text;
}

std::string ToJson(const Grid& grid) {
  Json cells = Json::array();
  ForEachRecord(grid, [&](Json record, const Judgement& judgement) {
    record["cached"] = judgement.cached;
    record["seconds"] =
        static_cast<double>(absl::ToInt64Milliseconds(judgement.took)) / 1000;
    cells.push_back(std::move(record));
  });
  const Json whole = {{"title", grid.Title()},
                      {"budget_seconds", absl::ToDoubleSeconds(grid.budget)},
                      {"cells", std::move(cells)}};
  return whole.dump() + "\n";
}

}  // namespace ringsynth::sweep
