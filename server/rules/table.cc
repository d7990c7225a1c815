#include "server/rules/table.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "common/model/placement.h"
#include "common/model/readings.h"
#include "common/model/tuple.h"
#include "server/rules/claim.h"
#include "server/rules/parser.h"
#include "server/rules/printer.h"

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
absl::StatusOr<T> InField(const Source& source, const Field& field,
                          absl::string_view column, absl::StatusOr<T> value) {
  if (value.ok()) return value;
  return source.ErrorAt(field.offset, column, ": ", value.status().message());
}

bool SaysNo(absl::string_view text) {
  return std::ranges::any_of(
      std::array{"false", "no", "0"},
      [&](const char* no) { return absl::EqualsIgnoreCase(text, no); });
}

bool IsByView(const Row& row) {
  return row.gaps.text.empty() && !row.view.text.empty();
}

absl::Status ForEachRow(const Source& source, TableFormat format,
                        RowVisitor visit) {
  return format == TableFormat::kCsv ? ForEachCsvRow(source, visit)
                                     : ForEachJsonlRow(source, visit);
}

// The first lines of a rule file, with semicolons between them.
absl::StatusOr<RuleSet::Header> ReadModel(absl::string_view text) {
  ASSIGN_OR_RETURN(Source source, Source::Decode("", absl::StrReplaceAll(
                                                         text, {{";", "\n"}})));
  absl::StatusOr<RuleSet> set = ParseRules(std::move(source));
  if (set.ok() && set->rules.empty() && !set->header.nodes &&
      !HasStartPatterns(*set))
    return std::move(set->header);
  return BadInput(
      Quoted(text),
      " is no model, such as \"robots 2; task explore; visibility 1\"");
}

// Line by line, since it may have more starts than a rule file may.
absl::StatusOr<RuleSet> ReadMadeFor(const Table::Heading& heading,
                                    absl::string_view text) {
  const Model model = heading.model.value_or(Model());
  RuleSet all{.header = {.model = model, .graphs = heading.graphs}};
  // The lines need only the kind of graph, and there may be many of both.
  const std::string first_lines = Print(
      RuleSet{.header = {.robots = heading.robots,
                         .model = model,
                         .graphs = {heading.graphs.kind == Graph::Kind::kListed
                                        ? Graph::Kind::kLine
                                        : heading.graphs.kind}}});
  for (const absl::string_view line : absl::StrSplit(text, ';')) {
    ASSIGN_OR_RETURN(Source source,
                     Source::Decode("", absl::StrCat(first_lines, line)));
    const absl::StatusOr<RuleSet> one = ParseRules(std::move(source));
    if (!one.ok() || !one->rules.empty() || one->header.nodes ||
        (heading.by_view
             ? one->header.model != model
             : !one->header.model.in_paper() || StatesStarts(*one))) {
      return BadInput(
          Quoted(line),
          heading.by_view
              ? " is no start of the table's model, such as \"start 0,4:ab\""
              : " is no scheduler, such as \"scheduler ssync\"");
    }
    const RuleSet::Header& said = one->header;
    all.header.robots = said.robots;
    all.header.model = said.model;
    if (said.start_kind) all.header.start_kind = said.start_kind;
    std::ranges::copy(said.starts, std::back_inserter(all.header.starts));
    std::ranges::copy(said.non_starts,
                      std::back_inserter(all.header.non_starts));
    std::ranges::copy(said.formations,
                      std::back_inserter(all.header.formations));
    std::ranges::copy(said.non_formations,
                      std::back_inserter(all.header.non_formations));
  }
  return all;
}

}  // namespace

absl::StatusOr<Table::Heading> Table::ReadHeading(const Source& source,
                                                  TableFormat format) {
  std::optional<Heading> heading;
  std::string stated;
  Field made_for;
  const absl::string_view text = source.text();
  const bool has_made_for =
      !std::ranges::search(text, absl::string_view("made"), {},
                           absl::ascii_tolower)
           .empty();
  const absl::Status status =
      ForEachRow(source, format, [&](const Row& row) -> absl::Status {
        if (!heading) heading = {.by_view = IsByView(row)};
        if (made_for.text.empty()) {
          made_for = row.made_for;
        } else if (!row.made_for.text.empty() &&
                   row.made_for.text != made_for.text) {
          absl::StrAppend(&made_for.text, ";", row.made_for.text);
        }
        if (!heading->by_view) {
          const auto gaps = ParseTuple(absl::StripPrefix(row.gaps.text, "'"));
          if (gaps.ok() && heading->robots == 0)
            heading->robots = static_cast<int>(gaps->size());
          return has_made_for && made_for.text.empty()
                     ? absl::OkStatus()
                     : absl::AbortedError("that is all");
        }
        // Any row may have it, since a spreadsheet sorts them.
        if (row.model.text.empty() || row.model.text == stated)
          return absl::OkStatus();
        ASSIGN_OR_RETURN(
            const RuleSet::Header header,
            InField(source, row.model, "model", ReadModel(row.model.text)));
        if (heading->model && (heading->model != header.model ||
                               heading->graphs != header.graphs ||
                               heading->robots != header.robots)) {
          return source.ErrorAt(row.model.offset, "model: an earlier row has ",
                                Quoted(stated), "; a table is for one model");
        }
        stated = row.model.text;
        heading->robots = header.robots;
        heading->model = header.model;
        heading->graphs = header.graphs;
        return absl::OkStatus();
      });
  if (!absl::IsAborted(status)) RETURN_IF_ERROR(status);
  if (!heading) return source.ErrorAt(0, "the table has no rows");
  if (made_for.text.empty()) return *heading;
  ASSIGN_OR_RETURN(heading->made_for,
                   InField(source, made_for, "made_for",
                           ReadMadeFor(*heading, made_for.text)));
  heading->model = heading->made_for->header.model;
  return *heading;
}

absl::StatusOr<Table> Table::Read(const Source& source, TableFormat format,
                                  Ring ring, const Limits& limits,
                                  const Model& model) {
  Table table(ring, model);
  RETURN_IF_ERROR(ForEachRow(source, format, [&](const Row& row) {
    if (limits.stop()) return absl::CancelledError("reading was stopped");
    if (std::ssize(source.text()) + table.bytes() > limits.memory_bytes) {
      return OverLimit(source.name(), " needs more than the memory limit of ",
                       FormatBytes(limits.memory_bytes));
    }
    if (table.rows_.empty()) table.by_view_ = IsByView(row);
    return table.by_view_ ? table.AddView(source, row)
                          : table.AddConfiguration(source, row);
  }));
  if (table.rows_.empty()) return source.ErrorAt(0, "the table has no rows");
  return table;
}

absl::Status Table::AddConfiguration(const Source& source, const Row& row) {
  const Ring ring = views_.ring();
  ASSIGN_OR_RETURN(
      const std::vector<int> gaps,
      InField(source, row.gaps, "gaps", ReadGaps(row.gaps.text, ring)));
  ASSIGN_OR_RETURN(
      const Decision moves,
      InField(source, row.moves, "moves", ReadMoves(row.moves.text, ring)));
  ASSIGN_OR_RETURN(const std::optional<int64_t> cost,
                   InField(source, row.cost, "cost", ReadCost(row.cost.text)));
  rows_.push_back({row.line, SaysNo(row.gatherable.text), cost});
  for (int robot = 0; robot < ring.robots; ++robot) {
    const absl::Status status =
        Set(Observation::OfView(ring, ViewAmong(gaps, robot)), {moves[robot]},
            absl::StrCat("move ", robot + 1));
    if (!status.ok()) return source.ErrorAt(row.moves.offset, status.message());
  }
  return absl::OkStatus();
}

absl::Status Table::AddView(const Source& source, const Row& row) {
  const Model& model = views_.model();
  ASSIGN_OR_RETURN(
      const Observation seen,
      InField(source, row.view, "view",
              ParseObservation(absl::StripPrefix(row.view.text, "'"),
                               views_.ring(), model)));
  ASSIGN_OR_RETURN(
      const Move move,
      InField(source, row.move, "move", ParseMove(row.move.text, model, seen)));
  ASSIGN_OR_RETURN(const std::vector<Colour> lights,
                   InField(source, row.light, "light",
                           ParseLights(row.light.text, 1, model.colours)));
  const Colour light = row.light.text.empty() ? seen.light
                       : lights.empty()       ? Colour{0}
                                              : lights[0];
  rows_.push_back({row.line});
  const absl::Status status = Set(seen, {move, light}, "the move");
  return status.ok() ? status
                     : source.ErrorAt(row.move.offset, status.message());
}

absl::Status Table::Set(const Observation& seen, Action action,
                        absl::string_view said) {
  const Model& model = views_.model();
  const auto view = [&] {
    return by_view_ ? Quoted(FormatObservation(seen, model))
                    : BriefTuple(seen.Gaps());
  };
  if (!model.graph.is_ring()) {
    const Readings readings(model, seen);
    action.move = readings.FromLeast(readings.ToLeast(action.move));
  } else if (Disoriented(model.sensor, seen)) {
    if (action.move != Move::kStay) action.move = Move::kEither;
  } else if (action.move == Move::kEither) {
    return BadInput(said, " is either, but the view ", view(),
                    " is not disoriented; say forward or backward");
  }
  const int index = static_cast<int>(rows_.size()) - 1;
  const std::optional<Ruling> earlier = views_.Find(seen);
  if (!earlier) views_.Set(seen, {action, index});
  if (!earlier || earlier->action == action) return absl::OkStatus();
  const auto text = [&](Action of) {
    return absl::StrCat(
        FormatMove(of.move, model.graph, seen.place),
        model.colours > 1 ? " with light " + Letters({of.light}) : "");
  };
  return BadInput("the view ", view(),
                  " has two moves: ", text(earlier->action), " on ",
                  Label(earlier->rule), " and ", text(action), " on ",
                  Label(index), "; robots with the same view decide alike");
}

std::string Table::Label(int rule) const {
  return absl::StrCat("line ", rows_[rule].line);
}

const Table::RowNote* Table::NoteOn(const Configuration& configuration) const {
  if (by_view_) return nullptr;
  const std::optional<Ruling> ruling = views_.Find(
      Observation::OfView(views_.ring(), ViewAmong(configuration.Gaps(), 0)));
  return ruling ? &rows_[ruling->rule] : nullptr;
}

std::optional<int64_t> Table::StatedCost(
    const Configuration& configuration) const {
  const RowNote* const note = NoteOn(configuration);
  return note != nullptr ? note->cost : std::nullopt;
}

bool Table::Claims(const Configuration& configuration) const {
  const RowNote* const note = NoteOn(configuration);
  return note != nullptr ? !note->lost : by_view_ || configuration.gathered();
}

int64_t Table::bytes() const {
  return views_.bytes() + std::ssize(rows_) * int64_t{sizeof(RowNote) + 2};
}

}  // namespace ringsynth::rules
