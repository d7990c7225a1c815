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
    return text + "}\n";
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
    return text + "\n";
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
  const std::string lines =
      rules::ModelLines(problem.ring.robots, problem.model);
  return absl::StrJoin(absl::StrSplit(lines, '\n', absl::SkipEmpty()), "; ");
}

absl::Status WriteLines(const Job& job, const ClassTable& table,
                        Format format) {
  // In the game, `gatherable` says all that an outlook would.
  const bool outlooks = table.costs() != ClassTable::Costs::kLeast;
  const bool async = job.problem.model.scheduler == Scheduler::kAsync;
  if (format == Format::kCsv) {
    RETURN_IF_ERROR(
        job.write(absl::StrCat("gaps,symmetry,gatherable,cost,moves",
                               outlooks ? ",outlook,ssync_cost\n" : "\n")));
  }
  const int64_t classes = CountClasses(job.problem.ring).value();
  int64_t rows = 0;
  return ForEachRow(
      job.problem.ring, table,
      [&](const ConfigClass& of, const Choice& choice) {
        const ClassLine line{of, choice, outlooks,
                             async ? choice.least_cost : std::nullopt};
        job.report(++rows, classes);
        return job.write(format == Format::kCsv ? line.Csv() : line.Json());
      });
}

absl::Status WriteLines(const Job& job, absl::Span<const ObservationRule> rules,
                        Format format) {
  const Model& model = job.problem.model;
  if (format == Format::kCsv)
    RETURN_IF_ERROR(job.write("view,move,light,model\n"));
  std::string stated = ModelCell(job.problem);  // In the first row only.
  for (const auto& [seen, action] : rules) {
    const std::string view = FormatObservation(seen, model);
    const std::string light = model.colours > 1 ? Letters({action.light}) : "";
    RETURN_IF_ERROR(job.write(
        format == Format::kCsv
            ? absl::StrCat("\"", view, "\",", Name(action.move), ",", light,
                           ",", stated.empty() ? "" : "\"" + stated + "\"",
                           "\n")
            : absl::StrCat(R"({"view":")", view, R"(","move":")",
                           Name(action.move), R"(","light":")", light,
                           stated.empty() ? "" : R"(","model":")", stated,
                           "\"}\n")));
    stated.clear();
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::exports
