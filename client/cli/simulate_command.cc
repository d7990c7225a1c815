#include "absl/strings/numbers.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/command.h"
#include "client/cli/configuration_options.h"
#include "client/cli/finality.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/rulebook_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"

namespace ringsynth::cli {
namespace {

// It goes in one message.
constexpr int64_t kMostFileBytes = 3 << 20;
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
  if (!answer.gatherable()) return WhyNot(answer.outlook());
  const std::string spent =
      absl::StrCat("This run costs ", DescribeCost(problem, answer.run_cost()));
  if (!answer.has_cost())
    return absl::StrCat(spent, "; the worst case is ",
                        WithoutCost(answer.strategy_id()), ".");
  return absl::StrCat(
      spent,
      answer.run().ending() == v1::Run::ENDING_TRUNCATED ? " so far" : "",
      "; the worst case is ", DescribeCost(problem, answer.cost()), ".");
}

std::string ReckoningOfFile(const v1::SimulateResponse& answer) {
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
  v1::SimulateRequest request;
  ASSIGN_OR_RETURN(*request.mutable_problem(), ReadProblem(arguments));
  request.set_strategy_id(arguments.Get("--strategy-id").value_or(""));
  ASSIGN_OR_RETURN(*request.mutable_start(), ReadConfiguration(arguments));
  RETURN_IF_ERROR(ReadAdversary(arguments, request));
  if (const auto text = arguments.Get("--max-steps")) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("--max-steps", ParseInteger(*text, 1, 100'000)));
    request.set_max_steps(static_cast<int>(most));
  }
  RETURN_IF_ERROR(CheckPictureOptions(arguments));
  if (!arguments.operands().empty()) {
    if (arguments.Has("--start"))
      return BadInput(
          "--start does not go with a FILE; give its start with --config");
    ASSIGN_OR_RETURN(
        *request.mutable_file(),
        LoadAlgorithmFile(arguments.operands()[0], kMostFileBytes));
  }

  ASSIGN_OR_RETURN(const Client client, session.Connect());
  ASSIGN_OR_RETURN(const v1::SimulateResponse answer, client.Simulate(request));
  if (request.has_file() && !answer.has_problem()) {
    return absl::UnimplementedError(
        "this server cannot simulate a file; upgrade it");
  }
  PrintWarnings(answer.warnings());
  RETURN_IF_ERROR(DrawRun(session, answer.run()));
  if (!request.has_file() && answer.has_problem()) {
    if (!PrintedAsRulebookJson(session, answer, {"gatherable", "outlook"}))
      session.out() << ReckoningOfFile(answer) << "\n";
    ASSIGN_OR_RETURN(const Exit exit, Conclude(session, request.problem()));
    return answer.verdict() == v1::VERDICT_FAILS && exit == Exit::kDone
               ? Exit::kRefuted
               : exit;
  }
  if (request.has_file()) {
    if (!session.PrintedAsJson(answer))
      session.out() << ReckoningOfFile(answer) << "\n";
    return answer.verdict() == v1::VERDICT_FAILS ? Exit::kRefuted : Exit::kDone;
  }
  if (!session.PrintedAsJson(answer)) {
    session.out() << Reckoning(request.problem(), answer) << "\n";
  }
  return Conclude(session, request.problem(), answer.outlook());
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
              StrategyOptions() + AsyncStartOption() + ConfigurationOptions() +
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
