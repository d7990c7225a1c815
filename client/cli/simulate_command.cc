#include "absl/strings/numbers.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/conclusion.h"
#include "client/cli/configuration_options.h"
#include "client/cli/picture_options.h"
#include "client/cli/solve_notice.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"

namespace ringsynth::cli {
namespace {

constexpr absl::string_view kAdversaries[] = {"worst", "random"};

absl::Status ReadAdversary(const Arguments& arguments,
                           v1::SimulateRequest& request) {
  const std::optional<std::string> seed = arguments.Get("--seed");
  ASSIGN_OR_RETURN(
      const int random,
      In("--adversary",
         ParseName(
             arguments.Get("--adversary").value_or(seed ? "random" : "worst"),
             kAdversaries)));
  request.set_adversary(random ? v1::ADVERSARY_RANDOM : v1::ADVERSARY_WORST);
  if (!seed) return absl::OkStatus();
  if (!random) return BadInput("--seed does not go with --adversary worst");
  uint64_t number = 0;
  if (!absl::SimpleAtoi(*seed, &number)) {
    return BadInput("--seed: ", Quoted(*seed),
                    " is not a whole number from 0 to ", UINT64_MAX);
  }
  request.set_seed(number);
  return absl::OkStatus();
}

std::string Reckoning(const v1::Problem& problem,
                      const v1::SimulateResponse& answer) {
  if (answer.outlook() == v1::OUTLOOK_IMPOSSIBLE) {
    return "No algorithm gathers from here; ringsynth explain shows why.";
  }
  if (!answer.gatherable()) return Printable(answer.conclusion().text());
  const std::string spent =
      absl::StrCat("This run costs ", DescribeCost(problem, answer.run_cost()));
  if (!answer.has_cost())
    return absl::StrCat(spent, "; the worst case is ",
                        WithoutCost(answer.conclusion()), ".");
  return absl::StrCat(
      spent,
      answer.run().ending() == v1::Run::ENDING_TRUNCATED ? " so far" : "",
      "; the worst case is ", DescribeCost(problem, answer.cost()), ".");
}

std::string ReckoningOfRuns(const v1::SimulateResponse& answer) {
  const std::string model = Describe(answer.problem());
  if (answer.verdict() == v1::VERDICT_FAILS)
    return model + ": it fails from this start.";
  const std::string spent = absl::StrCat(
      model, ": this run makes ", Counted(answer.run_cost(), "move"),
      answer.run().ending() == v1::Run::ENDING_TRUNCATED ? " so far" : "");
  if (answer.verdict() != v1::VERDICT_HOLDS)
    return spent + "; other runs may fail.";
  const std::string holds =
      spent + "; every fair run from this start does the task";
  if (answer.has_cost())
    return absl::StrCat(holds, ", within ", Counted(answer.cost(), "move"),
                        ".");
  return holds + (answer.run().ending() == v1::Run::ENDING_TRUNCATED &&
                          answer.problem().task() <= v1::TASK_EXPLORE
                      ? ", but the worst case is unbounded."
                      : ".");
}

absl::StatusOr<Exit> RunSimulate(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(auto request, ReadRequest<v1::SimulateRequest>(
                                     arguments, Places::kAreTheConfiguration));
  ASSIGN_OR_RETURN(*request.mutable_start(),
                   ReadConfiguration(arguments, request.problem()));
  RETURN_IF_ERROR(ReadAdversary(arguments, request));
  if (const auto text = arguments.Get("--max-steps")) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("--max-steps", ParseInteger(*text, 1, 100'000)));
    request.set_max_steps(static_cast<int>(most));
  }
  RETURN_IF_ERROR(CheckPictureOptions(arguments));

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::SimulateResponse answer, [&] {
    const SolveNotice notice(client, request);
    return Concluded(client.Simulate(request));
  }());
  PrintWarnings(answer.warnings());
  RETURN_IF_ERROR(DrawRun(session, answer.run()));
  // A verdict on the runs comes in place of the outlook of a class.
  const bool by_runs = answer.verdict() != v1::VERDICT_UNSPECIFIED;
  const bool printed = by_runs && !request.has_file()
                           ? session.PrintedAsJson(answer, {"gatherable"})
                           : session.PrintedAsJson(answer);
  if (!printed) {
    session.out() << (by_runs ? ReckoningOfRuns(answer)
                              : Reckoning(request.problem(), answer))
                  << "\n";
    if (answer.run().ending() == v1::Run::ENDING_TRUNCATED &&
        !arguments.Has("--max-steps"))
      session.out() << "To see more of the run, give --max-steps 100000.\n";
  }
  return Conclude(session, answer.conclusion());
}

}  // namespace

Command SimulateCommand() {
  return {.name = "simulate",
          .summary = "Run the strategy, or a FILE, against an adversary.",
          .synopsis = "[FILE] --config GAPS | -n N --positions NODES",
          .examples = R"(  ringsynth simulate -k 3 -n 10 --positions 0,2,5
  ringsynth simulate --config 0,1,1,3 --scheduler ssync --seed 7
  ringsynth simulate -k 3 -n 10 --config -1,4,4 --picture run.html
  ringsynth simulate lights.rules --config 0,0,6:aab --scheduler async
)",
          .options =
              StrategyOptions() + StartOption() + ConfigurationOptions() +
              Options{{.name = "--adversary",
                       .placeholder = "NAME",
                       .help = "worst (default) or random.",
                       .choices = {std::begin(kAdversaries),
                                   std::end(kAdversaries)}},
                      {"--seed", "NUMBER",
                       "Play the random adversary with this seed (default 0)."},
                      {"--max-steps", "COUNT",
                       "Stop after this many steps (default 1000)."}} +
              PictureOptions(),
          .run = RunSimulate,
          .most_operands = 1};
}

}  // namespace ringsynth::cli
