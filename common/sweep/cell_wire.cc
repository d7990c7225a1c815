#include "common/sweep/cell_wire.h"

#include <map>
#include <set>
#include <tuple>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/messages/word.h"
#include "common/wire/wire.h"

namespace ringsynth::sweep {
namespace {

constexpr double kMostSeconds = 1e9;

// The wire's values are ours in order, after UNSPECIFIED.
static_assert(static_cast<int>(Solvability::kUndecided) + 1 ==
              v1::Cell::Answer_MAX);

absl::StatusOr<absl::Duration> SecondsIn(absl::string_view field,
                                         double seconds) {
  if (seconds >= 0 && seconds <= kMostSeconds) return absl::Seconds(seconds);
  return BadInput(field, " is ", seconds, "; it must be from 0 to ",
                  kMostSeconds);
}

// A spreadsheet would take other text for a formula.
absl::StatusOr<std::string> WordsIn(absl::string_view field,
                                    const std::string& text) {
  if (text.empty() || absl::ascii_isalpha(text[0])) return Printable(text);
  return BadInput(field, " is ", Quoted(text), "; it must start with a letter");
}

const v1::StartSet& StartsOf(const v1::Cell& cell) {
  return cell.has_starts() ? cell.starts() : cell.problem().starts();
}

// Cells that differ in this cannot stand under one title.
auto Subject(const v1::Cell& cell) {
  const v1::StartSet& starts = StartsOf(cell);
  return std::tuple(starts.kind(), starts.list().empty(),
                    cell.problem().any_start(), cell.problem().chirality(),
                    cell.problem().opaque(), cell.problem().graphs().empty(),
                    cell.problem().exclusive());
}

// A cell with no start may have had none listed either.
bool TellsOfStarts(const v1::Cell& cell) {
  return cell.answer() != v1::Cell::ANSWER_NO_START ||
         StartsOf(cell).ByteSizeLong() > 0;
}

// As --start takes them.
std::string StartsInWords(absl::Span<const v1::Cell* const> cells) {
  std::vector<std::string> words;
  std::set<std::string> seen;
  const auto add = [&](const std::string& word) {
    if (seen.insert(word).second) words.push_back(word);
  };
  for (const v1::Cell* cell : cells) {
    const v1::StartSet& starts = StartsOf(*cell);
    if (starts.kind() != v1::StartSet::KIND_UNSPECIFIED)
      add(Word(starts.kind()));
    for (const v1::Configuration& start : starts.list()) {
      add(absl::StrCat(absl::StrJoin(start.gaps(), ","),
                       start.positions().empty() ? "" : "nodes ",
                       absl::StrJoin(start.positions(), ","),
                       start.nodes().empty() ? "" : "@",
                       absl::StrJoin(start.nodes(), ","),
                       start.lights().empty() ? "" : ":", start.lights()));
    }
  }
  return Printable(absl::StrJoin(words, " and "));
}

// Gives each key its place, in ascending order or as the keys came.
template <typename Key>
class Places {
 public:
  void Add(const Key& key) { places_.try_emplace(key, places_.size()); }
  void Sort() {
    size_t next = 0;
    for (auto& [key, place] : places_) place = next++;
  }
  size_t size() const { return places_.size(); }
  size_t Of(const Key& key) const { return places_.at(key); }

 private:
  std::map<Key, size_t> places_;
};

// In the order of Axes().
auto RowKey(const Row& row) {
  const Model& model = row.model;
  return std::tuple(model.task, model.sensor.multiplicity,
                    model.sensor.visibility, model.colours, model.crashes,
                    model.scheduler, row.robots);
}

struct Placed {
  Row row;
  Column column;
  Judgement judgement;
};

absl::StatusOr<Placed> PlacedIn(const v1::Cell& cell) {
  ASSIGN_OR_RETURN(auto place, PlaceOf(cell.problem()));
  RETURN_IF_ERROR(KindOf(StartsOf(cell)).status());
  ASSIGN_OR_RETURN(Judgement judgement, JudgementIn(cell));
  return Placed{std::move(place.first), std::move(place.second),
                std::move(judgement)};
}

absl::Status CheckOneQuestion(const v1::DrawRequest::Grid& message) {
  const auto telling = std::ranges::find_if(message.cells(), TellsOfStarts);
  const v1::Cell& first =
      telling == message.cells().end() ? message.cells(0) : *telling;
  for (const v1::Cell& cell : message.cells()) {
    if (TellsOfStarts(cell)
            ? Subject(cell) != Subject(first)
            : cell.problem().chirality() != first.problem().chirality()) {
      return BadInput(
          "the cells differ in their kind of starts or of graph, in any_start, "
          "chirality, opaque or exclusive, which a chart does not show");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Judgement> JudgementIn(const v1::Cell& message) {
  if (message.answer() < 1 || message.answer() > v1::Cell::Answer_MAX)
    return BadInput("answer is ", message.answer(), ", which is none");
  Judgement judgement{.answer = static_cast<Solvability>(message.answer() - 1),
                      .cached = message.cached()};
  if (message.has_share()) {
    const v1::Cell::Share& share = message.share();
    if (share.served() < 0 || share.served() > share.starts())
      return BadInput("share has ", share.served(), " of ", share.starts(),
                      " starts");
    judgement.share = {share.served(), share.starts(), share.largest()};
  } else if (judgement.answer == Solvability::kSomeStarts) {
    return BadInput("some starts are served, but share is unset");
  }
  ASSIGN_OR_RETURN(judgement.strategy_id,
                   WordsIn("strategy_id", message.strategy_id()));
  ASSIGN_OR_RETURN(judgement.reason, WordsIn("reason", message.reason()));
  ASSIGN_OR_RETURN(judgement.took, SecondsIn("seconds", message.seconds()));
  return judgement;
}

absl::StatusOr<std::pair<Row, Column>> PlaceOf(const v1::Problem& problem) {
  ASSIGN_OR_RETURN(const Ring ring, RingIn(problem, problem.robots()));
  ASSIGN_OR_RETURN(const ModelOptions options, ModelOptionsIn(problem));
  ASSIGN_OR_RETURN(std::vector<Graph> graphs, GraphsIn(problem));
  Model model = options.Over({});
  model.graph = {};
  model.exclusive = problem.exclusive();
  // Too many crashes for these robots make a cell, but not for any robots.
  RETURN_IF_ERROR(model.Check(kMaxRobots));
  return std::pair(
      Row{model, ring.robots},
      Column{ring.nodes,
             std::max(ring.nodes, graphs.empty() ? problem.last_nodes()
                                                 : graphs.back().nodes()),
             graphs});
}

void Put(const Judgement& judgement, v1::Cell& message) {
  message.set_answer(
      static_cast<v1::Cell::Answer>(static_cast<int>(judgement.answer) + 1));
  if (judgement.share) {
    message.mutable_share()->set_served(judgement.share->served);
    message.mutable_share()->set_starts(judgement.share->starts);
    message.mutable_share()->set_largest(judgement.share->largest);
  }
  message.set_mark(judgement.Mark());
  message.set_strategy_id(judgement.strategy_id);
  message.set_reason(judgement.reason);
  message.set_cached(judgement.cached);
  message.set_seconds(absl::ToDoubleSeconds(judgement.took));
}

absl::StatusOr<Grid> GridOf(const v1::DrawRequest::Grid& message) {
  if (message.cells().empty()) return BadInput("it has no cell");
  if (message.cells().size() > kMostCells) return TooManyCells();
  std::vector<Placed> placed;
  Places<decltype(RowKey({}))> rows;
  Places<Column> columns;
  for (const v1::Cell& cell : message.cells()) {
    ASSIGN_OR_RETURN(Placed one, In(absl::StrCat("cells[", placed.size(), "]"),
                                    PlacedIn(cell)));
    rows.Add(RowKey(one.row));
    columns.Add(one.column);
    placed.push_back(std::move(one));
  }
  if (rows.size() * columns.size() > kMostCells) return TooManyCells();
  RETURN_IF_ERROR(CheckOneQuestion(message));
  if (!message.in_order()) {
    rows.Sort();
    columns.Sort();
  }

  Grid grid{.any_start = message.cells(0).problem().any_start(),
            .columns = std::vector<Column>(columns.size()),
            .rows = std::vector(
                rows.size(), Row{.cells = std::vector<Cell>(columns.size())})};
  ASSIGN_OR_RETURN(grid.budget, BudgetOf(message.budget_seconds()));
  std::vector<const v1::Cell*> in_reading_order(rows.size() * columns.size());
  for (int i = 0; i < message.cells_size(); ++i) {
    const size_t y = rows.Of(RowKey(placed[i].row));
    const size_t x = columns.Of(placed[i].column);
    Row& row = grid.rows[y];
    if (row.cells[x].judgement)
      return BadInput("cells[", i, "] has the place of an earlier cell");
    row.model = placed[i].row.model;
    row.robots = placed[i].row.robots;
    row.cells[x].judgement = std::move(placed[i].judgement);
    grid.columns[x] = placed[i].column;
    in_reading_order[y * columns.size() + x] = &message.cells(i);
  }
  std::erase(in_reading_order, nullptr);
  grid.starts = StartsInWords(in_reading_order);
  return grid;
}

double SecondsOf(absl::Duration budget) {
  return std::clamp(absl::ToDoubleSeconds(budget), 1e-9, kMostSeconds);
}

absl::StatusOr<absl::Duration> BudgetOf(double seconds) {
  if (seconds == 0) return kDefaultBudget;
  return SecondsIn("budget_seconds", seconds);
}

}  // namespace ringsynth::sweep
