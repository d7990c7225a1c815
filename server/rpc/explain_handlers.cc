#include "server/rpc/explain_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/run_wire.h"
#include "common/wire/wire.h"
#include "server/explain/explanation.h"
#include "server/explain/landmarks.h"
#include "server/explain/play.h"
#include "server/explain/simulation.h"
#include "server/gathering/tight.h"
#include "server/gathering/weber.h"
#include "server/rpc/algorithm_requests.h"
#include "server/rpc/play_messages.h"
#include "server/rpc/rulebook_messages.h"
#include "server/rpc/summaries.h"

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

absl::StatusOr<Fleet> FleetOf(Ring ring, const v1::Configuration& message) {
  ASSIGN_OR_RETURN(const Run run, RunFrom(ring, {}, message));
  return Fleet(ring, run.start.positions);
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

absl::StatusOr<int> MostSteps(const v1::SimulateRequest& request, Ring ring) {
  return ListLength("max_steps", request.max_steps(), 1'000, 100'000, ring);
}

void FillSimulation(const explain::Simulation& simulation, size_t most_bytes,
                    v1::SimulateResponse& response) {
  response.set_run_cost(simulation.spent);
  if (simulation.remaining_cost)
    response.set_remaining_cost(*simulation.remaining_cost);
  *response.mutable_run() = ToWire(simulation.run, most_bytes);
}

// For an algorithm of any model.
void FillPlay(const Problem& problem, const explain::Simulation& simulation,
              v1::SimulateResponse& response) {
  FillSimulation(simulation, kMostRunBytes, response);
  *response.mutable_problem() = SpelledOut(problem);
  if (simulation.cost) response.set_cost(*simulation.cost);
  response.set_verdict(!simulation.holds   ? v1::VERDICT_UNDECIDED
                       : *simulation.holds ? v1::VERDICT_HOLDS
                                           : v1::VERDICT_FAILS);
}

absl::Status SimulateRulebook(Backend& backend, const Call& call,
                              const Problem& problem,
                              const v1::SimulateRequest& request,
                              v1::SimulateResponse& response) {
  ASSIGN_OR_RETURN(const Run start,
                   In("start", RunFrom(problem, request.start())));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  ASSIGN_OR_RETURN(const int most_steps, MostSteps(request, problem.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const explain::Simulation simulation,
                     explain::Play(start, strategy.rulebook()->algorithm(),
                                   seed, most_steps, backend.JobLimits(call)));
    FillPlay(problem, simulation, response);
    return absl::OkStatus();
  });
}

absl::Status ExplainRulebook(Backend& backend, const Call& call,
                             const Problem& problem,
                             const v1::ExplainRequest& request,
                             v1::ExplainResponse& response) {
  ASSIGN_OR_RETURN(
      const Run start,
      In("configuration", RunFrom(problem, request.configuration())));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  FillExplanation(*strategy.rulebook(), start, response);
  return absl::OkStatus();
}

absl::Status SimulateFile(const v1::SimulateRequest& request,
                          const Limits& limits,
                          v1::SimulateResponse& response) {
  if (!request.strategy_id().empty())
    return BadInput("strategy_id does not go with a file");
  v1::AlgorithmFile upload = request.file();
  ASSIGN_OR_RETURN(const FileAndProblem read,
                   FileAndProblem::Read(upload, request.problem(), limits));
  const auto& [file, problem] = read;
  if (problem.objective != Objective::kMoves)
    return BadInput("objective is rounds; the run of a file counts moves");
  ASSIGN_OR_RETURN(
      const Run start,
      In("start", RunFrom(problem.ring, problem.model, request.start())));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  ASSIGN_OR_RETURN(const int most_steps, MostSteps(request, problem.ring));
  ASSIGN_OR_RETURN(
      const explain::Simulation simulation,
      explain::Play(start, *file.On(problem.ring), seed, most_steps, limits));
  FillPlay(problem, simulation, response);
  if (const rules::RuleSet* set = file.rules())
    response.mutable_warnings()->Assign(set->warnings.begin(),
                                        set->warnings.end());
  return absl::OkStatus();
}

}  // namespace

absl::Status Explain(Backend& backend, const Call& call,
                     const v1::ExplainRequest& request,
                     v1::ExplainResponse& response) {
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  if (problem.by_observation())
    return ExplainRulebook(backend, call, problem, request, response);
  ASSIGN_OR_RETURN(
      const Fleet fleet,
      In("configuration", FleetOf(problem.ring, request.configuration())));
  ASSIGN_OR_RETURN(const int most_decisions,
                   ListLength("max_decisions", request.max_decisions(), 100,
                              10'000, problem.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());

  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  ASSIGN_OR_RETURN(
      const explain::Explanation explanation,
      explain::Explain(strategy.problem(), strategy, fleet.configuration(),
                       most_decisions, backend.SearchLimits(call)));

  const Choice& choice = explanation.choice;
  PutOutlook(choice, response);
  PutSsyncCost(problem, choice, response);
  if (choice.outlook == Outlook::kInConflict) {
    PutRivals(*strategy.solution(), ConfigClass::Of(fleet.configuration()),
              *response.mutable_rivals());
  }
  FillLandmarks(problem, fleet.configuration(), response);
  FillRobots(fleet, choice, response);
  FillDecisions(fleet, explanation, response);
  return absl::OkStatus();
}

absl::Status Simulate(Backend& backend, const Call& call,
                      const v1::SimulateRequest& request,
                      v1::SimulateResponse& response) {
  if (request.has_file()) {
    RETURN_IF_ERROR(Require(call.role, Role::kSolve, "simulating a file"));
    RETURN_IF_ERROR(CheckBeforeFile(request.problem()));
    ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
    return backend.RunJob(call, [&] {
      return SimulateFile(request, backend.JobLimits(call), response);
    });
  }
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  if (problem.by_observation())
    return SimulateRulebook(backend, call, problem, request, response);
  ASSIGN_OR_RETURN(const Fleet fleet,
                   In("start", FleetOf(problem.ring, request.start())));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  ASSIGN_OR_RETURN(const int most_steps, MostSteps(request, problem.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());

  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(fleet.configuration()));
  PutOutlook(choice, response);
  const auto simulate = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(
        const explain::Simulation simulation,
        explain::Simulate(strategy.problem(), strategy, fleet, seed, most_steps,
                          backend.JobLimits(call)));
    FillSimulation(simulation, SIZE_MAX, response);
    return absl::OkStatus();
  };
  return explain::SimulationSearches(strategy.problem())
             ? backend.RunJob(call, simulate)
             : simulate();
}

}  // namespace ringsynth::handlers
