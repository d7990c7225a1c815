// Tables as JSON lines and as CSV.
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "common/model/tuple.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/size.h"
#include "server/exports/exports.h"
#include "server/rules/printer.h"

namespace ringsynth::exports {
namespace {

// In the order of Outlook.
constexpr absl::string_view kOutlooks[] = {
    "gathers", "impossible", "in-conflict", "undecided", "not-asked"};

std::string NumberOr(std::optional<int64_t> number, const char* none) {
  return number ? absl::StrCat(*number) : none;
}

constexpr size_t kStartsInARow = 20;

// The lines of a rule file as one cell.
std::string Cell(absl::string_view lines) {
  return absl::StrJoin(absl::StrSplit(lines, '\n', absl::SkipEmpty()), "; ");
}

// The end of a row.
std::string Ending(Format format, bool has_column, absl::string_view made_for) {
  if (format == Format::kJsonl)
    return made_for.empty()
               ? "}\n"
               : absl::StrCat(R"(,"made_for":")", made_for, "\"}\n");
  return made_for.empty() ? (has_column ? ",\n" : "\n")
                          : absl::StrCat(",\"", made_for, "\"\n");
}

// One row of a table of classes.
struct ClassLine {
  std::string Moves(absl::string_view between) const {
    return absl::StrJoin(MovesOfRobots(of, choice), between,
                         [](std::string* text, Move move) {
                           absl::StrAppend(text, Name(move));
                         });
  }

  // By hand, as the CLI would print a StrategyRow: tables have millions.
  std::string Json() const {
    std::string text =
        absl::StrCat(R"({"gaps":[)", absl::StrJoin(of.rep().Gaps(), ","),
                     R"(],"symmetry":")", Name(of.symmetry()),
                     R"(","gatherable":)", choice.served() ? "true" : "false",
                     R"(,"cost":)", NumberOr(choice.cost, "null"),
                     R"(,"moves":[")", Moves(R"(",")"), "\"]");
    if (outlooks) {
      absl::StrAppend(&text, R"(,"outlook":")",
                      kOutlooks[static_cast<int>(choice.outlook)],
                      R"(","ssync_cost":)", NumberOr(ssync_cost, "null"));
    }
    return text;
  }

  // The brackets keep a spreadsheet from reading -1,2,6 as a formula.
  std::string Csv() const {
    std::string text = absl::StrCat("\"", FormatTuple(of.rep().Gaps()), "\",",
                                    Name(of.symmetry()),
                                    choice.served() ? ",true," : ",false,",
                                    NumberOr(choice.cost, ""), ",", Moves(" "));
    if (outlooks) {
      absl::StrAppend(&text, ",", kOutlooks[static_cast<int>(choice.outlook)],
                      ",", NumberOr(ssync_cost, ""));
    }
    return text;
  }

  const ConfigClass& of;
  const Choice& choice;
  bool outlooks;  // With the last two columns.
  std::optional<int64_t> ssync_cost;
};

}  // namespace

absl::Status ForEachRow(
    Ring ring, const ClassTable& table,
    absl::FunctionRef<absl::Status(const ConfigClass&, const Choice&)> visit) {
  absl::Status status;
  ForEachClass(ring, [&](const ConfigClass& of) {
    const absl::StatusOr<Choice> choice = table.InClass(of);
    status = choice.ok() ? visit(of, *choice) : choice.status();
    return status.ok();
  });
  return status;
}

std::vector<Move> MovesOfRobots(const ConfigClass& of, const Choice& choice) {
  std::vector<Move> moves;
  moves.reserve(of.rep().ring().robots);
  for (int i = 0; i < of.rep().tower_count(); ++i)
    moves.insert(moves.end(), of.rep().towers()[i].robots, choice.decision[i]);
  return moves;
}

std::string ModelCell(const Problem& problem) {
  return Cell(
      rules::ModelLines(problem.ring.robots, problem.model, problem.Graphs()));
}

absl::Status WriteLines(const Job& job, const ClassTable& table,
                        Format format) {
  // In the game, `gatherable` says all that an outlook would.
  const bool outlooks = table.costs() != ClassTable::Costs::kLeast;
  const Scheduler scheduler = job.problem.model.scheduler;
  const bool async = scheduler == Scheduler::kAsync;
  // Without it, the verifier takes a table to claim all that FSYNC wins.
  const bool stated = outlooks || scheduler != Scheduler::kFsync;
  std::string made_for =
      stated ? absl::StrCat("scheduler ", Name(scheduler)) : "";
  if (format == Format::kCsv) {
    RETURN_IF_ERROR(job.write(absl::StrCat(
        "gaps,symmetry,gatherable,cost,moves",
        outlooks ? ",outlook,ssync_cost" : "", stated ? ",made_for\n" : "\n")));
  }
  const int64_t classes = CountClasses(job.problem.ring).value();
  int64_t rows = 0;
  return ForEachRow(
      job.problem.ring, table,
      [&](const ConfigClass& of, const Choice& choice) {
        const ClassLine line{of, choice, outlooks,
                             async ? choice.least_cost : std::nullopt};
        job.report(++rows, classes);
        return job.write((format == Format::kCsv ? line.Csv() : line.Json()) +
                         Ending(format, stated, std::exchange(made_for, "")));
      });
}

absl::Status WriteLines(const Job& job, absl::Span<const ObservationRule> rules,
                        absl::string_view start_lines, Format format) {
  // As many starts in each row as it takes to place them all.
  const std::vector<absl::string_view> lines =
      absl::StrSplit(start_lines, '\n', absl::SkipEmpty());
  const size_t in_a_row = std::max(
      kStartsInARow, lines.size() / std::max<size_t>(rules.size(), 1) + 1);
  absl::Span<const absl::string_view> left = lines;
  const Model& model = job.problem.model;
  if (format == Format::kCsv)
    RETURN_IF_ERROR(job.write("view,move,light,model,made_for\n"));
  std::string stated = ModelCell(job.problem);  // In the first row only.
  for (const auto& [seen, action] : rules) {
    const std::string view = FormatObservation(seen, model);
    const std::string move = FormatMove(action.move, model.graph, seen.place);
    const auto own = left.subspan(0, in_a_row);
    left.remove_prefix(own.size());
    const std::string made_for = absl::StrJoin(own, "; ");
    const std::string light = model.colours > 1 ? Letters({action.light}) : "";
    RETURN_IF_ERROR(job.write(
        format == Format::kCsv
            ? absl::StrCat("\"", view, "\",", move, ",", light, ",",
                           stated.empty() ? "" : "\"" + stated + "\"",
                           Ending(format, true, made_for))
            : absl::StrCat(R"({"view":")", view, R"(","move":")", move,
                           R"(","light":")", light,
                           stated.empty() ? "" : R"(","model":")", stated, "\"",
                           Ending(format, true, made_for))));
    stated.clear();
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::exports
