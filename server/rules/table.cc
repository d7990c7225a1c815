#include "server/rules/table.h"

#include <cmath>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"

namespace ringsynth::rules {
namespace {

absl::StatusOr<std::vector<int>> ReadGaps(absl::string_view text, Ring ring) {
  if (text.empty()) return BadInput("the row has none");
  // A spreadsheet marks text with a leading apostrophe.
  ASSIGN_OR_RETURN(std::vector<int> gaps,
                   ParseTuple(absl::StripPrefix(text, "'")));
  RETURN_IF_ERROR(Configuration::FromGaps(ring, gaps).status());
  return gaps;
}

absl::StatusOr<Decision> ReadMoves(absl::string_view text, Ring ring) {
  const std::string plain = PlainSigns(text);
  Decision moves;
  for (const absl::string_view word : absl::StrSplit(
           plain, absl::ByAnyChar(" \t\n,;()[]'\""), absl::SkipEmpty())) {
    ASSIGN_OR_RETURN(const Move move, ParseMove(word));
    moves.push_back(move);
  }
  if (moves.size() == ring.robots) return moves;
  return BadInput("the row has ", Counted(moves.size(), "move"),
                  "; k = ", ring.robots, " needs one for each robot");
}

absl::StatusOr<std::optional<int64_t>> ReadCost(absl::string_view text) {
  constexpr int64_t kMost = 1'000'000'000'000;
  for (const char* none :
       {"", "-", "null", "none", "nan", "na", "n/a", "#n/a"}) {
    if (absl::EqualsIgnoreCase(text, none)) return std::nullopt;
  }
  double scientific = 0;
  if (text.find_first_of("eE") != text.npos &&
      absl::SimpleAtod(text, &scientific) && scientific >= 0 &&
      scientific <= kMost && scientific == std::floor(scientific)) {
    return static_cast<int64_t>(scientific);
  }
  // Not ".000": that may be a thousand.
  for (const char* zeros : {".0", ",0", ".00", ",00"}) {
    if (absl::ConsumeSuffix(&text, zeros)) break;
  }
  ASSIGN_OR_RETURN(const int64_t cost, ParseInteger(text, 0, kMost));
  return cost;
}

template <typename T>
absl::StatusOr<T> InCell(const Source& source, const Cell& cell,
                         absl::string_view column, absl::StatusOr<T> value) {
  if (value.ok()) return value;
  return source.ErrorAt(cell.offset, column, ": ", value.status().message());
}

}  // namespace

absl::StatusOr<Table> Table::Read(const Source& source, TableFormat format,
                                  Ring ring, const Limits& limits) {
  Table table(ring);
  const auto add = [&](const Row& row) {
    if (limits.stop()) return absl::CancelledError("reading was stopped");
    if (std::ssize(source.text()) + table.bytes() > limits.memory_bytes) {
      return OverLimit(source.name(), " needs more than the memory limit of ",
                       FormatBytes(limits.memory_bytes));
    }
    return table.Add(source, row);
  };
  RETURN_IF_ERROR(format == TableFormat::kCsv ? ForEachCsvRow(source, add)
                                              : ForEachJsonlRow(source, add));
  if (table.rows_.empty()) return source.ErrorAt(0, "the table has no rows");
  return table;
}

absl::Status Table::Add(const Source& source, const Row& row) {
  const Ring ring = views_.ring();
  ASSIGN_OR_RETURN(
      const std::vector<int> gaps,
      InCell(source, row.gaps, "gaps", ReadGaps(row.gaps.text, ring)));
  ASSIGN_OR_RETURN(
      const Decision moves,
      InCell(source, row.moves, "moves", ReadMoves(row.moves.text, ring)));
  ASSIGN_OR_RETURN(const std::optional<int64_t> cost,
                   InCell(source, row.cost, "cost", ReadCost(row.cost.text)));
  const int index = static_cast<int>(rows_.size());
  rows_.push_back({row.line, cost});

  for (int robot = 0; robot < ring.robots; ++robot) {
    const std::vector<int> view = ViewAmong(gaps, robot);
    const Observation seen = Observation::OfView(ring, view);
    Move move = moves[robot];
    if (seen.symmetric()) {
      if (move != Move::kStay) move = Move::kEither;
    } else if (move == Move::kEither) {
      return source.ErrorAt(row.moves.offset, "move ", robot + 1,
                            " is either, but the view ", BriefTuple(view),
                            " is not disoriented; say forward or backward");
    }
    const std::optional<Ruling> earlier = views_.Find(seen);
    if (!earlier) {
      views_.Set(seen, {{move}, index});
    } else if (earlier->action.move != move) {
      return source.ErrorAt(row.moves.offset, "the view ", BriefTuple(view),
                            " has two moves: ", Name(earlier->action.move),
                            " on ", Label(earlier->rule), " and ", Name(move),
                            " on ", Label(index),
                            "; robots with the same view decide alike");
    }
  }
  return absl::OkStatus();
}

std::string Table::Label(int rule) const {
  return absl::StrCat("line ", rows_[rule].line);
}

std::optional<int64_t> Table::StatedCost(
    const Configuration& configuration) const {
  const std::optional<Ruling> ruling = views_.Find(
      Observation::OfView(views_.ring(), ViewAmong(configuration.Gaps(), 0)));
  return ruling ? rows_[ruling->rule].cost : std::nullopt;
}

int64_t Table::bytes() const {
  return views_.bytes() + std::ssize(rows_) * int64_t{sizeof(RowNote) + 2};
}

}  // namespace ringsynth::rules
