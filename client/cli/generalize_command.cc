#include <iostream>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/cli/command.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/ring.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

std::string RoundText(const v1::GeneralizeResponse::Round& round) {
  return absl::StrCat(
      "round ", round.number(), ": ", Counted(round.rule_count(), "rule"),
      " from ", Counted(round.classes(), "class", "classes"),
      round.has_refuted_on_nodes()
          ? absl::StrCat(", wrong for n = ", round.refuted_on_nodes())
          : ", proving");
}

bool NamesItsStarts(const v1::Generalization& result) {
  return !result.start_lines().empty() &&
         !result.start_lines(0).starts_with("start not");
}

absl::StatusOr<Exit> RunGeneralize(Session& session) {
  const Arguments& arguments = session.arguments();
  if (!arguments.Has("--robots"))
    return BadInput("give the robots, as in -k 3");
  ASSIGN_OR_RETURN(const int64_t robots,
                   In("robots (-k)",
                      ParseInteger(*arguments.Get("--robots"), 1, kMaxRobots)));
  ASSIGN_OR_RETURN(const ModelOptions model, ReadModelOptions(arguments));
  v1::GeneralizeRequest request;
  request.set_robots(static_cast<int>(robots));
  request.set_scheduler(ToWire(model.Over({}).scheduler));
  if (const auto start = arguments.Get("--start")) {
    if (ParseStartKind(*start).value_or(StartSet::Kind::kAll) !=
        StartSet::Kind::kTowerFree) {
      return BadInput("--start: generalize covers tower-free, but not ",
                      Quoted(*start));
    }
    request.mutable_starts()->set_kind(v1::StartSet::KIND_TOWER_FREE);
  }

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::Generalization result, [&] {
    ProgressBar bar;
    return client.Generalize(request, [&](const auto& round) {
      bar.Show(RoundText(round), 0, 0);
      return absl::OkStatus();
    });
  }());
  // A server that predates the field answers for other starts.
  if (request.has_starts() && robots > 2 && !NamesItsStarts(result)) {
    return absl::UnimplementedError("--start: this server is too old for it");
  }
  if (!session.PrintedAsJson(result)) {
    for (const absl::string_view line :
         absl::StrSplit(absl::StripSuffix(result.rules(), "\n"), '\n')) {
      session.out() << Printable(line) << "\n";
    }
  }
  // The file's comment says as much, but may go unread into a pipe.
  if (request.has_starts()) {
    if (result.verdict() == v1::VERDICT_HOLDS &&
        !result.nodes_condition().empty()) {
      std::cerr
          << "ringsynth: the rules are for "
          << Printable(result.nodes_condition())
          << "; on the other rings no algorithm serves all those starts\n";
    }
  } else if (!result.start_lines().empty()) {
    std::cerr << "ringsynth: the rules leave out some starts; up to n = "
              << result.last_checked_nodes() << ", "
              << Counted(result.starts_left_out(), "class", "classes")
              << " that can be gathered\n";
  }
  if (result.verdict() == v1::VERDICT_FAILS) {
    std::cerr << "ringsynth: there are no such rules; no algorithm gathers "
                 "from any start but the gathered one\n";
  } else if (result.verdict() != v1::VERDICT_HOLDS) {
    std::cerr << "ringsynth: the rules are verified up to n = "
              << result.last_checked_nodes()
              << ", not proved: " << Printable(result.undecided_reason())
              << "\n";
  }
  return ExitFor(result.verdict());
}

}  // namespace

Command GeneralizeCommand() {
  return {
      .name = "generalize",
      .summary = "Learn a short rule file, proved for every ring.",
      .synopsis = "-k K [--scheduler NAME] [--start tower-free]",
      .examples = R"(  ringsynth generalize -k 3
  ringsynth generalize -k 5 --scheduler ssync --output five.rules
  ringsynth generalize -k 6 --timeout 2m
  ringsynth generalize -k 4 --scheduler async --start tower-free
)",
      .options = {{"--robots", "K", "The number of robots, up to 8.", "-k"},
                  SchedulerOption(),
                  {.name = "--start",
                   .placeholder = "NAME",
                   .help = "Under async, tower-free asks for rules that serve "
                           "all tower-free starts, at any cost. By default the "
                           "rules are optimal, and may serve fewer.",
                   .choices = {"tower-free"}}},
      .run = RunGeneralize};
}

}  // namespace ringsynth::cli
