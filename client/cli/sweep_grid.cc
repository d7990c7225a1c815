#include "client/cli/sweep_grid.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/graph_options.h"
#include "client/cli/problem_options.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/placement.h"
#include "common/model/tuple.h"

namespace ringsynth::cli {
namespace {

using sweep::kMostCells;
using sweep::TooManyCells;

Arguments WithOption(Arguments arguments, absl::string_view option,
                     std::string value) {
  arguments.Remove(option);
  arguments.Add(option, std::move(value));
  return arguments;
}

// The options of the model that take a list, and whether of numbers.
std::vector<std::pair<std::string, bool>> ListOptions() {
  std::vector<std::pair<std::string, bool>> options;
  for (const sweep::Axis& axis : sweep::Axes()) {
    options.emplace_back(absl::StrCat("--", axis.name), axis.numeric);
    if (axis.name == "colours") options.emplace_back("--colors", true);
  }
  return options;
}

absl::StatusOr<std::set<int>> ParseAxis(absl::string_view text, int least,
                                        int most) {
  return ParseNumbers(text, least, most, kMostCells);
}

absl::StatusOr<std::vector<std::string>> SplitValues(absl::string_view text,
                                                     bool numeric) {
  std::vector<std::string> values;
  if (numeric) {
    ASSIGN_OR_RETURN(const auto numbers, ParseAxis(text, 0, kMaxRobots));
    for (const int number : numbers) values.push_back(absl::StrCat(number));
    return values;
  }
  for (const absl::string_view name : absl::StrSplit(text, ','))
    values.emplace_back(absl::StripAsciiWhitespace(name));
  return values;
}

// The arguments with one value of each list, in every combination.
absl::StatusOr<std::vector<Arguments>> Combinations(const Arguments& given) {
  std::vector<Arguments> all = {given};
  for (const auto& [option, numeric] : ListOptions()) {
    const std::optional<std::string> text = given.Get(option);
    if (!text) continue;
    ASSIGN_OR_RETURN(const auto values,
                     In(option, SplitValues(*text, numeric)));
    if (all.size() * values.size() > kMostCells) return TooManyCells();
    for (const Arguments& arguments : std::exchange(all, {})) {
      for (const std::string& value : values)
        all.push_back(WithOption(arguments, option, value));
    }
  }
  return all;
}

struct ListedStart {
  std::string text;
  int64_t robots;
  int64_t nodes;  // 0 if it names nodes, and so is for every size.
};

absl::StatusOr<std::vector<ListedStart>> ListedStarts(const Arguments& given) {
  std::vector<ListedStart> listed;
  for (const std::string& text : given.All("--start")) {
    // A named set goes to each cell as it is.
    if (!text.empty() && absl::ascii_isalpha(text[0]))
      return std::vector<ListedStart>();
    if (NamesNodes(text)) {
      ASSIGN_OR_RETURN(const auto named,
                       In("--start", NamedPlacement::Parse(text)));
      listed.push_back({text, std::ssize(named.nodes), 0});
      continue;
    }
    if (given.Has("--graph"))
      return BadInput(
          "only a ring has gaps; name the nodes, as in --start @0,1,4");
    ASSIGN_OR_RETURN(const std::vector<int> gaps,
                     In("--start", ParseTuple(SplitLights(text).first)));
    listed.push_back(
        {text, std::ssize(gaps),
         std::accumulate(gaps.begin(), gaps.end(), std::ssize(gaps))});
  }
  return listed;
}

// Without the option, those of the listed starts.
absl::StatusOr<std::set<int>> ReadSizes(const std::optional<std::string>& text,
                                        const std::vector<ListedStart>& listed,
                                        int64_t ListedStart::* size, int least,
                                        int most) {
  if (text) return ParseAxis(*text, least, most);
  if (listed.empty())
    return BadInput("a sweep needs both sizes, as in -k 3..5 -n 7..12");
  return ParseAxis(absl::StrJoin(listed, ",",
                                 [&](std::string* out, const auto& start) {
                                   absl::StrAppend(out, start.*size);
                                 }),
                   least, most);
}

absl::StatusOr<std::vector<sweep::Column>> ReadColumns(
    const Arguments& given, const std::vector<ListedStart>& listed) {
  const std::optional<std::string> text = given.Get("--nodes");
  std::vector<sweep::Column> columns;
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, ReadGraphs(given));
  for (const Graph& graph : graphs) {
    if (columns.empty() || !given.Has("--one-algorithm"))
      columns.push_back({graph.nodes()});
    columns.back().last_nodes = graph.nodes();
    columns.back().graphs.push_back(graph);
  }
  if (!graphs.empty()) return columns;
  if (text && given.Has("--one-algorithm")) {
    for (const absl::string_view range : absl::StrSplit(*text, ',')) {
      ASSIGN_OR_RETURN(const auto sizes,
                       ParseAxis(range, kMinNodes, kMaxNodes));
      columns.push_back({*sizes.begin(), *sizes.rbegin()});
    }
    return columns;
  }
  ASSIGN_OR_RETURN(
      const auto sizes,
      ReadSizes(text, listed, &ListedStart::nodes, kMinNodes, kMaxNodes));
  for (const int nodes : sizes) columns.push_back({nodes, nodes});
  return columns;
}

absl::StatusOr<sweep::Cell> ReadCell(Arguments arguments, int robots,
                                     const sweep::Column& column,
                                     const std::vector<ListedStart>& listed) {
  const sweep::Judgement no_start{Solvability::kNoStart};
  if (!listed.empty()) {
    arguments.Remove("--start");
    for (const ListedStart& start : listed) {
      if (start.robots == robots &&
          (start.nodes == 0 || start.nodes == column.nodes))
        arguments.Add("--start", start.text);
    }
    if (!arguments.Has("--start")) return sweep::Cell{.judgement = no_start};
  }
  arguments =
      WithOption(std::move(arguments), "--robots", absl::StrCat(robots));
  arguments.Remove("--graph");
  for (const Graph& graph : column.graphs)
    arguments.Add("--graph", graph.Name());
  if (column.graphs.empty())
    arguments = WithOption(std::move(arguments), "--nodes", column.Text());
  ASSIGN_OR_RETURN(v1::Problem problem, ReadProblem(arguments));
  return sweep::Cell{std::move(problem)};
}

absl::Status CheckStartsFit(const std::vector<ListedStart>& listed,
                            const std::set<int>& robots,
                            const std::vector<sweep::Column>& columns) {
  for (const ListedStart& start : listed) {
    if (std::ranges::count(robots, start.robots) == 0 ||
        (start.nodes != 0 && std::ranges::count(columns, start.nodes,
                                                &sweep::Column::nodes) == 0)) {
      return BadInput(
          "--start ", Quoted(start.text), " is for k = ", start.robots,
          start.nodes == 0 ? "" : absl::StrCat(", n = ", start.nodes),
          ", which is not in the sweep");
    }
  }
  return absl::OkStatus();
}

std::string NamedStarts(const Arguments& given) {
  return Printable(absl::AsciiStrToLower(
      PlainSigns(absl::StrJoin(given.All("--start"), " and "))));
}

}  // namespace

bool HasRangeOrList(const Arguments& arguments) {
  if (!arguments.Has("--one-algorithm") &&
      ReadGraphs(arguments).value_or(std::vector<Graph>()).size() > 1) {
    return true;
  }
  auto options = ListOptions();
  options.emplace_back("--robots", true);
  options.emplace_back("--nodes", !arguments.Has("--one-algorithm"));
  return std::ranges::any_of(options, [&](const auto& option) {
    const std::string text = arguments.Get(option.first).value_or("");
    return absl::StrContains(text, ',') ||
           (option.second && SplitRange(text).second);
  });
}

absl::StatusOr<sweep::Grid> ReadGrid(const Arguments& given) {
  const Arguments arguments = WithConfigAsStart(given);
  ASSIGN_OR_RETURN(const auto listed, ListedStarts(arguments));
  ASSIGN_OR_RETURN(
      const std::set<int> fleets,
      In("robots (-k)", ReadSizes(arguments.Get("--robots"), listed,
                                  &ListedStart::robots, 1, kMaxRobots)));
  RETURN_IF_ERROR(ReadGraphs(arguments).status());
  sweep::Grid grid;
  ASSIGN_OR_RETURN(grid.columns,
                   In("nodes (-n)", ReadColumns(arguments, listed)));
  RETURN_IF_ERROR(CheckStartsFit(listed, fleets, grid.columns));
  ASSIGN_OR_RETURN(const auto combinations, Combinations(arguments));
  if (combinations.size() * fleets.size() * grid.columns.size() > kMostCells)
    return TooManyCells();

  std::set<Model> seen;
  absl::Status first_refusal;
  bool any_to_ask = false;
  for (const Arguments& single : combinations) {
    ASSIGN_OR_RETURN(const ModelOptions options, ReadModelOptions(single));
    if (!seen.insert(options.Over({})).second) continue;
    for (const int robots : fleets) {
      sweep::Row& row = grid.rows.emplace_back(options.Over({}), robots);
      for (const sweep::Column& column : grid.columns) {
        const auto cell = ReadCell(single, robots, column, listed);
        first_refusal.Update(cell.status());
        any_to_ask |= cell.ok() && !cell->judgement;
        row.cells.push_back(
            cell.ok()
                ? *cell
                : sweep::Cell{{},
                              sweep::Judgement::Undecided(absl::StrCat(
                                  "refused: ", cell.status().message()))});
      }
    }
  }
  if (!any_to_ask) RETURN_IF_ERROR(first_refusal);
  grid.starts = NamedStarts(arguments);
  grid.any_start = arguments.Has("--any-start");
  return grid;
}

}  // namespace ringsynth::cli
