#include "common/sweep/grid.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "common/model/names.h"

namespace ringsynth::sweep {
namespace {

constexpr Axis kAxes[] = {
    {"task", false,
     [](const Model& model) { return std::string(Name(model.task)); }},
    {"multiplicity", false,
     [](const Model& model) {
       return std::string(Name(model.sensor.multiplicity));
     }},
    {"visibility", true,
     [](const Model& model) { return absl::StrCat(model.sensor.visibility); }},
    {"colours", true,
     [](const Model& model) { return absl::StrCat(model.colours); }},
    {"crashes", true,
     [](const Model& model) { return absl::StrCat(model.crashes); }},
    {"scheduler", false,
     [](const Model& model) { return std::string(Name(model.scheduler)); }}};

bool Varies(const Axis& axis, const std::vector<Row>& rows) {
  return std::ranges::any_of(rows, [&](const Row& row) {
    return axis.value(row.model) != axis.value(rows.front().model);
  });
}

std::string DescribeStarts(const Grid& grid) {
  const std::string& named = grid.starts;
  const bool lit = (named.empty() || absl::ascii_isalpha(named[0])) &&
                   std::ranges::any_of(grid.rows, [](const Row& row) {
                     return row.model.colours > 1;
                   });
  const char* const lights = !lit             ? ""
                             : grid.any_start ? ", with any lights"
                                              : ", with all lights a";
  if (grid.any_start) {
    const bool in_common_part =
        (named.empty() || absl::ascii_isalpha(named[0])) &&
        std::ranges::any_of(grid.columns, [](const Column& one) {
          return one.graphs.size() > 1;
        });
    return absl::StrCat(
        "from some start among: ", named.empty() ? "tower-free" : named, lights,
        in_common_part ? ", in the rows and columns that all the graphs have"
                       : "");
  }
  if (!named.empty()) return "from every start among: " + named + lights;
  const auto in_paper = std::ranges::count_if(grid.rows, [&](const Row& row) {
    return row.model.in_paper() && grid.columns[0].graphs.empty();
  });
  return absl::StrCat("from as many starts as possible among: ",
                      in_paper == 0 ? "tower-free"
                      : in_paper == std::ssize(grid.rows)
                          ? "all"
                          : "all in the paper's model, else tower-free",
                      lights);
}

}  // namespace

absl::Status TooManyCells() {
  return BadInput("a sweep takes up to ", FormatCount(kMostCells), " problems");
}

std::string Column::Text() const {
  // Unlike the words for it, its tag tells one list of edges from another.
  if (graphs.size() == 1 && graphs[0].Describe() != graphs[0].Name())
    return graphs[0].Tag();
  if (!graphs.empty()) return DescribeGraphs(graphs);
  return last_nodes == nodes ? absl::StrCat(nodes)
                             : absl::StrCat(nodes, "..", last_nodes);
}

absl::Span<const Axis> Axes() { return kAxes; }

std::vector<Axis> Grid::Varied() const {
  std::vector<Axis> varied;
  for (const Axis& axis : kAxes) {
    if (Varies(axis, rows)) varied.push_back(axis);
  }
  return varied;
}

std::string Grid::Title() const {
  const Model& model = rows.front().model;
  std::vector<std::string> parts;
  for (const Axis& axis : kAxes) {
    const std::string value = axis.value(model);
    const bool telling = value != axis.value(Model()) || axis.name == "task" ||
                         axis.name == "scheduler";
    if (telling && !Varies(axis, rows))
      parts.push_back(absl::StrCat(axis.name, " ", value));
  }
  if (model.sensor.chirality) parts.emplace_back("chirality");
  if (model.sensor.opaque) parts.emplace_back("opaque");
  if (std::ranges::any_of(rows,
                          [](const Row& row) { return row.model.exclusive; }))
    parts.emplace_back("exclusive");
  parts.push_back(DescribeStarts(*this));
  return absl::StrJoin(parts, ", ");
}

std::string Grid::Place(const Row& row, const Column& column) const {
  std::string text = absl::StrCat(
      "k ", row.robots, column.graphs.empty() ? ", n " : ", ", column.Text());
  for (const Axis& axis : Varied())
    absl::StrAppend(&text, ", ", axis.name, " ", axis.value(row.model));
  return text;
}

int64_t Grid::Count(Solvability answer) const {
  int64_t count = 0;
  for (const Row& row : rows) {
    count += std::ranges::count_if(row.cells, [&](const Cell& cell) {
      return cell.judgement && cell.judgement->answer == answer;
    });
  }
  return count;
}

}  // namespace ringsynth::sweep
