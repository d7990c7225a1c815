// Edge lists have no standard, and other tables of numbers look much like them.
// So whatever has two readings is refused, unless a header settles it.
#include <array>
#include <cmath>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/text.h"
#include "common/graph_files/formats.h"

namespace ringsynth::graph_files {
namespace {

constexpr absl::string_view kAddHeader =
    "; if this is an edge list, name its columns in a first line, such as "
    "source,target,weight";

struct EdgeRow {
  // Empty beyond the last.
  absl::string_view operator[](size_t column) const {
    if (column < cells.size()) return cells[column];
    return "";
  }
  template <typename... Pieces>
  absl::Status Error(const Pieces&... pieces) const {
    return BadInput("line ", line, ": ", pieces...);
  }

  int line = 0;
  std::vector<std::string> cells;  // With their quotes.
};

struct EdgeColumns {
  size_t from = 0;
  size_t to = 1;
  size_t weight = 2;
  size_t type = SIZE_MAX;
};

// Without its quotes, and spaces inside those.
std::string Unquoted(absl::string_view cell) {
  const bool quoted = cell.size() > 1 && cell.front() == cell.back() &&
                      absl::StrContains("\"'", cell[0]);
  if (!quoted) return std::string(cell);
  return absl::StrReplaceAll(
      absl::StripAsciiWhitespace(cell.substr(1, cell.size() - 2)),
      {{"\"\"", "\""}});
}

std::optional<double> NumberIn(absl::string_view cell) {
  double number = 0;
  if (absl::SimpleAtod(absl::StrReplaceAll(Unquoted(cell), {{",", "."}}),
                       &number))
    return number;
  return std::nullopt;
}

// The line up to a comment, with x for all that is in quotes or brackets.
absl::StatusOr<std::string> Outline(absl::string_view line) {
  std::string outline;
  char quote = 0;
  int open = 0;
  for (const char c : line) {
    const bool begins =
        outline.empty() || absl::StrContains(" \t,;", outline.back());
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || (c == '\'' && (begins || open > 0))) {
      quote = c;
    } else if (c == '(' || c == '{') {
      ++open;
    } else if (open > 0) {
      if (c == ')' || c == '}') --open;
    } else if (c == '#' && begins) {
      break;
    } else {
      outline += c;
      continue;
    }
    outline += 'x';
  }
  if (quote == 0 && open == 0) return outline;
  return BadInput("a quote or a bracket is not closed");
}

// `usual` is the sign that parts the columns so far, if any does.
absl::StatusOr<std::vector<std::string>> CellsIn(absl::string_view line,
                                                 const char*& usual) {
  ASSIGN_OR_RETURN(const std::string whole, Outline(line));
  const absl::string_view outline = absl::StripTrailingAsciiWhitespace(
      absl::StripSuffix(absl::StripTrailingAsciiWhitespace(whole), ";"));
  if (outline.find_first_of("<>") != outline.npos ||
      absl::StrContains(outline, "→"))
    return BadInput("the graph is directed: this edge has an arrow");
  const absl::string_view inner = absl::StripLeadingAsciiWhitespace(outline);
  absl::string_view separator;
  for (const char* each : {usual, "\t", ";", ",", "--", " - ", " ", "-"}) {
    separator = each;
    if (!absl::StrContains(inner, separator)) continue;
    if (absl::StrContains("\t;,", separator)) usual = each;
    break;
  }
  std::vector<std::string> cells;
  for (const absl::string_view piece :
       absl::StrSplit(outline, absl::ByString(separator))) {
    const absl::string_view cell = absl::StripAsciiWhitespace(
        line.substr(piece.data() - whole.data(), piece.size()));
    if (!cell.empty() || separator != " ") cells.emplace_back(cell);
  }
  while (!cells.empty() && Unquoted(cells.back()).empty()) cells.pop_back();
  return cells;
}

absl::StatusOr<std::vector<EdgeRow>> RowsIn(absl::string_view text) {
  std::vector<EdgeRow> rows;
  const char* separator = "\t";
  for (int number = 0;
       const absl::string_view line : absl::StrSplit(text, '\n')) {
    EdgeRow row{++number};
    const auto begins = [&](absl::string_view word) {
      return absl::StartsWithIgnoreCase(absl::StripAsciiWhitespace(line), word);
    };
    // As the collections SNAP and KONECT say it.
    if (begins("# directed graph") || begins("% asym"))
      return row.Error("the graph is directed, as this comment says");
    constexpr const char* kErrors[] = {"#N/A",    "#REF!", "#VALUE!", "#NAME?",
                                       "#DIV/0!", "#NUM!", "#NULL!"};
    if (std::ranges::any_of(kErrors, begins))
      return row.Error("a spreadsheet's error stands in place of a node");
    if (begins("%") || begins("//") || begins("sep=")) continue;
    ASSIGN_OR_RETURN(
        row.cells, In(absl::StrCat("line ", number), CellsIn(line, separator)));
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

// Two nodes, and perhaps a weight or the attributes that networkx writes.
bool MayBeEdge(const EdgeRow& row) {
  return row.cells.size() <= 3 && (row[2].empty() || NumberIn(row[2]) ||
                                   absl::StartsWith(Unquoted(row[2]), "{"));
}

std::optional<EdgeColumns> HeaderOf(const std::vector<EdgeRow>& rows) {
  constexpr std::pair<const char*, const char*> kEnds[] = {
      {"source", "target"}, {"source", "destination"}, {"from", "to"},
      {"src", "dst"},       {"node1", "node2"},        {"nodea", "nodeb"},
      {"u", "v"},           {"vertex1", "vertex2"},    {"v1", "v2"}};
  const EdgeRow& first = rows[0];
  const auto column = [&](absl::string_view name) -> size_t {
    const auto found = std::ranges::find_if(first.cells, [&](const auto& cell) {
      return absl::EqualsIgnoreCase(
          name, absl::StrReplaceAll(Unquoted(cell), {{" ", ""}, {"_", ""}}));
    });
    return found == first.cells.end() ? SIZE_MAX : found - first.cells.begin();
  };
  for (const auto& [from, to] : kEnds) {
    const EdgeColumns columns{column(from), column(to), column("weight"),
                              column("type")};
    if (columns.from == SIZE_MAX || columns.to == SIZE_MAX) continue;
    // Nodes may have these very names, and then they come again.
    const auto recurs = [&](const EdgeRow& row) {
      return std::ranges::any_of(row.cells, [&](const std::string& cell) {
        return Unquoted(cell) == Unquoted(first[columns.from]) ||
               Unquoted(cell) == Unquoted(first[columns.to]);
      });
    };
    if (!MayBeEdge(first) || std::none_of(rows.begin() + 1, rows.end(), recurs))
      return columns;
  }
  return std::nullopt;
}

absl::Status CheckBareRow(const EdgeRow& row, const EdgeRow& first) {
  if (!MayBeEdge(row) || row.cells.size() != first.cells.size()) {
    return row.Error(
        "all lines must have two nodes, or all two nodes and a weight",
        kAddHeader);
  }
  for (const absl::string_view name : {row[0], row[1]}) {
    if (FittingName(name) != name &&
        (!NumberIn(name) || absl::StrContains(name, ',')) &&
        !absl::StrContains("\"'(", name[0]))
      return row.Error(Quoted(name), " may be more than one name", kAddHeader);
  }
  return absl::OkStatus();
}

absl::Status CheckBareList(const std::vector<EdgeRow>& rows) {
  const EdgeRow& first = rows[0];
  const auto is_of_matrix = [&](const EdgeRow& row) {
    return row.cells.size() == rows.size() &&
           std::ranges::all_of(row.cells, [](const std::string& cell) {
             return cell == "0" || cell == "1";
           });
  };
  if (rows.size() > 2 && std::ranges::all_of(rows, is_of_matrix))
    return BadInput(
        "this looks like an adjacency matrix; list the edges, one on each "
        "line, as in \"0 1\"");
  std::set<std::string> later;
  std::set<absl::string_view> firsts;
  std::set<std::string> thirds;
  for (const EdgeRow& row : rows) {
    RETURN_IF_ERROR(CheckBareRow(row, first));
    if (&row != &first) later.insert({Unquoted(row[0]), Unquoted(row[1])});
    firsts.insert(row[0]);
    thirds.insert(Unquoted(row[2]));
  }
  if (rows.size() == 1) {
    if (!absl::StartsWith(first[0], "(")) return absl::OkStatus();
    return first.Error(
        "this may be one edge or several; give each its own line", kAddHeader);
  }
  if (first.cells.size() == 3 && firsts.size() == 1 &&
      (first[0] == "e" || first[0] == "a"))
    return first.Error(
        "this looks like DIMACS; remove the letter from each line", kAddHeader);
  if (NumberIn(first[0]) == later.size() &&
      NumberIn(first[1]) == rows.size() - 1)
    return first.Error("this may count the nodes and the edges", kAddHeader);
  const auto is_new = [&](const std::string& name) {
    return !later.contains(name);
  };
  if (is_new(Unquoted(first[0])) && is_new(Unquoted(first[1]))) {
    return first.Error(
        "the graph is disconnected: no other edge meets this one; if it is a "
        "header, call the columns source and target");
  }
  later.insert({Unquoted(first[0]), Unquoted(first[1])});
  if (firsts.size() == rows.size() && thirds.size() > 1 &&
      std::ranges::count_if(thirds, is_new) <= 1)
    return BadInput("the third column may hold nodes or weights", kAddHeader);
  return absl::OkStatus();
}

bool IsMissing(absl::string_view cell) {
  return std::ranges::any_of(
      std::array{"nan", "inf", "na", "n/a", "null"},
      [&](const char* word) { return absl::EqualsIgnoreCase(cell, word); });
}

// A spreadsheet may write one number in two ways, and NumPy all as fractions.
absl::Status SettleNumbers(std::vector<Graph::Edge>& edges) {
  bool all_fractions = true;
  std::map<double, absl::string_view> spelled;
  for (const auto& [from, to] : edges) {
    for (const absl::string_view name :
         std::array<absl::string_view, 2>{from, to}) {
      const std::optional<double> number = NumberIn(name);
      const bool whole =
          number && std::abs(*number) < 1e15 && *number == std::floor(*number);
      all_fractions &= whole && absl::StrContains(name, '.');
      if (!whole) continue;
      const auto known = spelled.emplace(*number, name).first->second;
      if (known == name) continue;
      return BadInput(Quoted(known), " and ", Quoted(name),
                      " may be one node or two; spell them alike, or apart");
    }
  }
  if (!all_fractions) return absl::OkStatus();
  for (auto& [from, to] : edges) {
    for (std::string* name : {&from, &to})
      *name = absl::StrCat(static_cast<int64_t>(NumberIn(*name).value()));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Drawing> ReadEdgeList(absl::string_view text) {
  ASSIGN_OR_RETURN(
      const std::vector<EdgeRow> rows,
      RowsIn(absl::StrReplaceAll(
          text, {{"“", "\""}, {"”", "\""}, {"‘", "'"}, {"’", "'"}})));
  Drawing drawing;
  if (rows.empty()) return drawing;
  const std::optional<EdgeColumns> header = HeaderOf(rows);
  const EdgeColumns columns = header.value_or(EdgeColumns());
  for (const EdgeRow& row : absl::MakeSpan(rows).subspan(header ? 1 : 0)) {
    const auto& [from, to] = drawing.edges.emplace_back(
        Unquoted(row[columns.from]), Unquoted(row[columns.to]));
    if (from.empty() || to.empty()) {
      return row.Error(
          "expected the two nodes of an edge; a graph file is an edge list, "
          "graph6, DOT or GraphML");
    }
    if (IsMissing(row[columns.from]) || IsMissing(row[columns.to]))
      return row.Error(
          "a node is missing; if that is its name, put it in quotes");
    if (header && row.cells.size() > rows[0].cells.size())
      return row.Error("it has more columns than the header");
    if (absl::EqualsIgnoreCase(Unquoted(row[columns.type]), "directed"))
      return row.Error("the graph is directed, as this edge's type says");
  }
  if (!header) RETURN_IF_ERROR(CheckBareList(rows));
  for (const EdgeRow& row : rows) {
    if (NumberIn(row[columns.weight]) == 0)
      return row.Error("a weight of 0 may mean an edge or none; remove either");
  }
  RETURN_IF_ERROR(SettleNumbers(drawing.edges));
  return drawing;
}

}  // namespace ringsynth::graph_files
