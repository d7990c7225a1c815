#include "server/rpc/explain_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/messages/problem_text.h"
#include "common/wire/run_wire.h"
#include "common/wire/wire.h"
#include "server/engines/exact/tight.h"
#include "server/engines/exact/weber.h"
#include "server/explain/explanation.h"
#include "server/explain/landmarks.h"
#include "server/explain/play.h"
#include "server/explain/simulation.h"
#include "server/rpc/observation_messages.h"
#include "server/rpc/play_messages.h"

namespace ringsynth::handlers {
namespace {

using explain::Fleet;

// A listed robot takes 16 bytes at most, and a gap 5, so both kinds of response
// stay under 4 MiB.
constexpr int kMostListedRobots = 200'000;
constexpr int kMostGapsInViews = 250'000;
// A file's labels make its steps larger.
constexpr size_t kMostRunBytes = 3 << 20;

// How many decisions or steps to list.
absl::StatusOr<int> ListLength(absl::string_view field, int asked, int usual,
                               int most, Ring ring) {
  if (asked < 0 || asked > most) {
    return BadInput(field, " is ", asked, "; it must be from 1 to ",
                    FormatCount(most), ", or 0 for ", FormatCount(usual));
  }
  return std::min(asked == 0 ? usual : asked, kMostListedRobots / ring.robots);
}

void PutMoves(const std::vector<Move>& moves,
              google::protobuf::RepeatedField<int>* field) {
  for (const Move move : moves) field->Add(ToWire(move));
}

void PutNumbers(const std::vector<int>& numbers,
                google::protobuf::RepeatedField<int32_t>* field) {
  field->Assign(numbers.begin(), numbers.end());
}

template <typename Message>
void PutClass(const Configuration& configuration, Message& message) {
  const ConfigClass of = ConfigClass::Of(configuration);
  PutNumbers(of.rep().Gaps(), message.mutable_gaps());
  message.set_symmetry(ToWire(of.symmetry()));
}

void FillLandmarks(const Problem& problem, const Configuration& configuration,
                   v1::ExplainResponse& response) {
  PutClass(configuration, response);
  if (const auto sum = explain::MirrorSum(configuration)) {
    response.set_mirror_sum(*sum);
  }
  response.set_lower_bound(LowerBound(problem.objective, configuration));
  response.set_weber_bound(Weber::Of(configuration).bound);
  for (const auto [first, last] : explain::WeberNodes(configuration)) {
    auto& range = *response.add_weber_nodes();
    range.set_first(first);
    range.set_last(last);
  }
}

void FillRobots(const Fleet& fleet, const Choice& choice,
                v1::ExplainResponse& response) {
  const int robots = fleet.configuration().ring().robots;
  const int with_view = kMostGapsInViews / robots;
  for (int i = 0; i < robots; ++i) {
    const View view = View::Of(fleet.configuration(), fleet.TowerOf(i));
    auto& robot = *response.add_robots();
    robot.set_node(fleet.positions()[i]);
    if (i < with_view) PutNumbers(view.Gaps(), robot.mutable_view());
    robot.set_disoriented(view.disoriented());
    robot.set_move(ToWire(choice.decision[fleet.TowerOf(i)]));
  }
  response.set_views_complete(robots <= with_view);
}

void FillDecisions(const Fleet& fleet, const explain::Explanation& explanation,
                   v1::ExplainResponse& response) {
  for (const Decision& decision : explanation.optimal) {
    PutMoves(fleet.MovesOf(decision),
             response.add_optimal_decisions()->mutable_moves());
  }
  for (const auto& [decision, answer] : explanation.refutations) {
    auto& refutation = *response.add_refutations();
    PutMoves(fleet.MovesOf(decision), refutation.mutable_moves());
    PutMoves(fleet.MovesOf(answer), refutation.mutable_answer());
    PutClass(Apply(fleet.configuration(), answer), refutation);
  }
  response.set_decisions_complete(explanation.complete);
}

// In any model, as a job.
absl::StatusOr<explain::Simulation> PlayAsJob(
    Backend& backend, const Call& call, const ServedStrategy& strategy,
    const Run& start, std::optional<uint64_t> seed, int most_steps) {
  absl::StatusOr<explain::Simulation> simulation;
  RETURN_IF_ERROR(backend.RunJob(call, [&] {
    simulation = explain::Play(start, *strategy.On(start.ring), seed,
                               most_steps, backend.JobLimits(call));
    return simulation.status();
  }));
  return simulation;
}

// No synthesis has told what becomes of the start, so the verifier does.
absl::Status ConcludeOnFile(Backend& backend, const Call& call,
                            const ServedStrategy& strategy, const Run& start,
                            v1::ExplainResponse& response) {
  const v1::Problem& problem = *response.mutable_problem() =
      SpelledOut(strategy.key().problem);
  const auto runs =
      PlayAsJob(backend, call, strategy, start, std::nullopt, /*most_steps=*/1);
  if (!absl::IsResourceExhausted(runs.status())) RETURN_IF_ERROR(runs.status());
  v1::Conclusion& conclusion = *response.mutable_conclusion() =
      OnRuns(strategy, runs.ok() ? runs->holds : std::nullopt);
  if (!runs.ok()) {
    PutLimit(runs.status().message(), conclusion);
    conclusion.set_text("It is undecided whether the file holds from here.");
  } else if (runs->holds != true) {
    Advise({.before = "The file fails from here; ",
            .command = "simulate",
            .after = " shows a run."},
           conclusion);
  } else {
    if (runs->cost) response.set_cost(*runs->cost);
    conclusion.set_text(absl::StrCat(
        "From here the file ", Deed(problem), " in every fair run",
        runs->cost ? ", within " + Counted(*runs->cost, "move") : "", "."));
  }
  return absl::OkStatus();
}

absl::Status ExplainClass(const ServedStrategy& strategy, const Fleet& fleet,
                          int most_decisions, const Limits& limits,
                          v1::ExplainResponse& response) {
  const Problem& problem = strategy.key().problem;
  const ClassTable& table = *strategy.classes();
  ASSIGN_OR_RETURN(const explain::Explanation explanation,
                   explain::Explain(problem, table, fleet.configuration(),
                                    most_decisions, limits));
  const Choice& choice = explanation.choice;
  PutOutlook(choice, response);
  PutSsyncCost(problem, choice, response);
  if (choice.outlook == Outlook::kInConflict) {
    Put(table.RivalsOf(ConfigClass::Of(fleet.configuration())),
        *response.mutable_rivals());
  }
  FillLandmarks(problem, fleet.configuration(), response);
  FillRobots(fleet, choice, response);
  FillDecisions(fleet, explanation, response);
  *response.mutable_conclusion() =
      OnStart(strategy, choice.outlook, fleet.configuration());
  return absl::OkStatus();
}

void FillSimulation(const explain::Simulation& simulation, size_t most_bytes,
                    v1::SimulateResponse& response) {
  response.set_run_cost(simulation.spent);
  if (simulation.remaining_cost)
    response.set_remaining_cost(*simulation.remaining_cost);
  *response.mutable_run() = ToWire(simulation.run, most_bytes);
}

// For a strategy by observation, or a file.
void FillPlay(const Problem& problem, const ServedStrategy& strategy,
              const explain::Simulation& simulation,
              v1::SimulateResponse& response) {
  FillSimulation(simulation, kMostRunBytes, response);
  *response.mutable_problem() = SpelledOut(problem);
  if (simulation.cost) response.set_cost(*simulation.cost);
  response.set_verdict(!simulation.holds   ? v1::VERDICT_UNDECIDED
                       : *simulation.holds ? v1::VERDICT_HOLDS
                                           : v1::VERDICT_FAILS);
  *response.mutable_conclusion() = OnRuns(strategy, simulation.holds);
  if (const auto* set = strategy.file() ? strategy.file()->rules() : nullptr)
    response.mutable_warnings()->Assign(set->warnings.begin(),
                                        set->warnings.end());
}

}  // namespace

absl::Status Explain(Backend& backend, const Call& call,
                     const v1::ExplainRequest& request,
                     v1::ExplainResponse& response) {
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  ASSIGN_OR_RETURN(const Run start, ReadStart(asked.problem(), "configuration",
                                              request.configuration()));
  ASSIGN_OR_RETURN(const int most_decisions,
                   ListLength("max_decisions", request.max_decisions(), 100,
                              10'000, start.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const ServedStrategy strategy, asked.ForQueries());
  response.set_strategy_id(strategy.id());
  if (strategy.classes() != nullptr) {
    return ExplainClass(strategy, Fleet(start.ring, start.start.positions),
                        most_decisions, backend.SearchLimits(call), response);
  }
  RETURN_IF_ERROR(FillObservations(strategy, start, response));
  if (strategy.file() != nullptr)
    return ConcludeOnFile(backend, call, strategy, start, response);
  ASSIGN_OR_RETURN(*response.mutable_conclusion(), OnStartOf(strategy, start));
  return absl::OkStatus();
}

absl::Status Simulate(Backend& backend, const Call& call,
                      const v1::SimulateRequest& request,
                      v1::SimulateResponse& response) {
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  const Problem& problem = asked.problem();
  if (asked.question().file && problem.objective != Objective::kMoves)
    return BadInput("objective is rounds; the run of a file counts moves");
  ASSIGN_OR_RETURN(const Run start,
                   ReadStart(problem, "start", request.start()));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  ASSIGN_OR_RETURN(
      const int most_steps,
      ListLength("max_steps", request.max_steps(), 1'000, 100'000, start.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const ServedStrategy strategy, asked.ForQueries());
  if (!asked.holds_file()) response.set_strategy_id(strategy.id());
  const ClassTable* const table = strategy.classes();
  if (table == nullptr) {
    ASSIGN_OR_RETURN(const auto simulation, PlayAsJob(backend, call, strategy,
                                                      start, seed, most_steps));
    FillPlay(problem, strategy, simulation, response);
    response.mutable_problem()->set_method(request.problem().method());
    return absl::OkStatus();
  }

  const Fleet fleet(start.ring, start.start.positions);
  ASSIGN_OR_RETURN(const Choice choice, table->In(fleet.configuration()));
  PutOutlook(choice, response);
  *response.mutable_conclusion() =
      OnStart(strategy, choice.outlook, fleet.configuration());
  const auto simulate = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(
        const explain::Simulation simulation,
        explain::Simulate(strategy.key().problem, *table, fleet, seed,
                          most_steps, backend.JobLimits(call)));
    FillSimulation(simulation, SIZE_MAX, response);
    return absl::OkStatus();
  };
  return explain::SimulationSearches(*table) ? backend.RunJob(call, simulate)
                                             : simulate();
}

}  // namespace ringsynth::handlers
