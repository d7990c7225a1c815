#include "server/rpc/explain_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/explain/arena.h"
#include "server/explain/explanation.h"
#include "server/explain/landmarks.h"
#include "server/explain/simulation.h"
#include "server/gathering/tight.h"
#include "server/gathering/weber.h"
#include "server/rpc/summaries.h"
#include "server/rpc/verify_reports.h"
#include "server/synth/play.h"
#include "server/synth/strategy_algorithm.h"

namespace ringsynth::handlers {
namespace {

using explain::ClassCosts;
using explain::Fleet;

// A listed robot takes 16 bytes at most, and a gap 5, so both kinds of response
// stay under 4 MiB.
constexpr int kMostListedRobots = 200'000;
constexpr int kMostGapsInViews = 250'000;
// Such a run stays under the size at which ToWire would cut it.
constexpr int kMostAsyncSteps = 10'000;
// Gaps and edges.
constexpr int kItemsInAnArenaChunk = 1 << 15;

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
  RETURN_IF_ERROR(FromWire(ring, message).status());
  if (message.positions().empty()) return Fleet::FromGaps(ring, message.gaps());
  return Fleet(ring, {message.positions().begin(), message.positions().end()});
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

// Empty for the worst-case adversary.
absl::StatusOr<std::optional<uint64_t>> SeedOf(
    const v1::SimulateRequest& request) {
  if (!v1::Adversary_IsValid(request.adversary())) {
    return BadInput("adversary is ", request.adversary(),
                    "; it must be ADVERSARY_WORST or ADVERSARY_RANDOM");
  }
  if (request.adversary() == v1::ADVERSARY_RANDOM) {
    return std::optional<uint64_t>(request.seed());
  }
  if (request.seed() == 0) return std::optional<uint64_t>();
  return BadInput("seed is ", request.seed(),
                  "; only the random adversary takes one");
}

template <typename Ending>
v1::Run::Ending EndingToWire(Ending ending) {
  return ending == Ending::kGathered   ? v1::Run::ENDING_GATHERED
         : ending == Ending::kDeadlock ? v1::Run::ENDING_DEADLOCK
                                       : v1::Run::ENDING_TRUNCATED;
}

void FillSimulatedRun(const explain::Simulation& simulation, v1::Run& run) {
  run.set_ending(EndingToWire(simulation.ending));
  for (const auto& [decided, made, positions] : simulation.steps) {
    v1::Run::Step& step = *run.add_steps();
    PutNumbers(positions, step.mutable_positions());
    for (int robot = 0; robot < made.size(); ++robot) {
      if (made[robot] == Move::kStay) continue;
      v1::Run::Action& action = *step.add_actions();
      action.set_robot(robot);
      action.set_phase(v1::Run::Action::PHASE_LOOK_AND_MOVE);
      action.set_move(ToWire(made[robot]));
      action.set_disoriented(decided[robot] == Move::kEither);
    }
  }
}

absl::StatusOr<explain::Explanation> ExplainSynchronous(
    const Call& call, const Problem& problem, const Strategy& strategy,
    const Configuration& configuration, int most_decisions) {
  ClassCosts costs(problem, strategy, ClassCosts::kDefaultWorkLimit, call.stop);
  return explain::Explain(configuration, costs, most_decisions);
}

// Stale moves leave no game to weigh decisions in. But what SSYNC's adversary
// can do, ASYNC's can too, so its refutations hold.
absl::StatusOr<explain::Explanation> ExplainAsync(
    const Call& call, const Problem& problem, const Strategy& strategy,
    const Configuration& configuration, int most_decisions) {
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(configuration));
  explain::Explanation explanation{.complete = configuration.gathered()};
  if (!choice.least_cost) {
    const Problem ssync = problem.Synchronous();
    const LocalSearch search(ssync, LocalSearch::kDefaultWorkLimit, call.stop);
    ASSIGN_OR_RETURN(
        explanation,
        ExplainSynchronous(call, ssync, search, configuration, most_decisions));
  }
  if (choice.optimal()) explanation.optimal = {choice.decision};
  explanation.choice = choice;
  return explanation;
}

absl::Status SimulateSynchronous(const Call& call, const Problem& problem,
                                 const Strategy& strategy, const Fleet& fleet,
                                 std::optional<uint64_t> seed, int most_steps,
                                 v1::SimulateResponse& response) {
  ClassCosts costs(problem, strategy, ClassCosts::kDefaultWorkLimit, call.stop);
  ASSIGN_OR_RETURN(const explain::Simulation simulation,
                   explain::Simulate(fleet, costs, seed, most_steps));
  response.set_run_cost(simulation.spent);
  if (simulation.remaining_cost) {
    response.set_remaining_cost(*simulation.remaining_cost);
  }
  v1::Run& run = *response.mutable_run();
  run.set_nodes(problem.ring.nodes);
  run.set_scheduler(ToWire(problem.scheduler));
  PutNumbers(fleet.positions(), run.mutable_start());
  FillSimulatedRun(simulation, run);
  return absl::OkStatus();
}

absl::Status SimulateAsync(const check::Limits& limits,
                           const Strategy& strategy, const Fleet& fleet,
                           std::optional<uint64_t> seed, int most_steps,
                           v1::SimulateResponse& response) {
  const Ring ring = fleet.configuration().ring();
  ASSIGN_OR_RETURN(
      synth::Play play,
      synth::PlayFrom(ring, fleet.positions(),
                      StrategyAlgorithm(ring, strategy), seed,
                      std::min(most_steps, kMostAsyncSteps), limits));
  response.set_run_cost(play.moves);
  if (play.remaining_moves) response.set_remaining_cost(*play.remaining_moves);
  *response.mutable_run() = ToWire(check::Counterexample{
      ring, Scheduler::kAsync, fleet.positions(), std::move(play.steps)});
  response.mutable_run()->set_ending(EndingToWire(play.ending));
  return absl::OkStatus();
}

void FillVertex(const explain::Arena::Vertex& vertex,
                v1::ArenaVertex& message) {
  message.set_id(vertex.id);
  PutNumbers(vertex.rep.Gaps(), message.mutable_gaps());
  if (vertex.decision != nullptr) {
    const Fleet fleet(vertex.rep.ring(), vertex.rep.Positions());
    PutMoves(fleet.MovesOf(*vertex.decision), message.mutable_moves());
  }
  for (const auto [to, cost] : vertex.edges) {
    v1::ArenaVertex::Edge& edge = *message.add_edges();
    edge.set_to(to);
    edge.set_cost(cost);
  }
}

absl::Status WriteArena(const explain::Arena& graph,
                        Writer<v1::ExportArenaResponse> write) {
  v1::ExportArenaResponse chunk;
  chunk.set_classes(graph.classes());
  chunk.set_decisions(graph.vertices() - graph.classes());
  size_t items = 0;
  const bool whole = graph.ForEachVertex([&](const auto& vertex) {
    FillVertex(vertex, *chunk.add_vertices());
    items += vertex.rep.ring().robots + vertex.edges.size();
    if (items < kItemsInAnArenaChunk && vertex.id + 1 < graph.vertices()) {
      return true;
    }
    const bool written = write(chunk);
    chunk.clear_vertices();
    items = 0;
    return written;
  });
  return whole ? absl::OkStatus() : absl::CancelledError("cancelled");
}

}  // namespace

absl::Status Explain(Backend& backend, const Call& call,
                     const v1::ExplainRequest& request,
                     v1::ExplainResponse& response) {
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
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
  const bool async = problem.scheduler == Scheduler::kAsync;
  ASSIGN_OR_RETURN(
      const explain::Explanation explanation,
      (async ? ExplainAsync : ExplainSynchronous)(
          call, problem, strategy, fleet.configuration(), most_decisions));

  const Choice& choice = explanation.choice;
  PutOutlook(choice, response);
  if (async && choice.least_cost) response.set_ssync_cost(*choice.least_cost);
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
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  ASSIGN_OR_RETURN(const Fleet fleet,
                   In("start", FleetOf(problem.ring, request.start())));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed, SeedOf(request));
  ASSIGN_OR_RETURN(const int most_steps,
                   ListLength("max_steps", request.max_steps(), 1'000, 100'000,
                              problem.ring));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());

  const ServedStrategy strategy = backend.StrategyFor(call, problem);
  ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                   Pinned(strategy.Id(), request.strategy_id()));
  ASSIGN_OR_RETURN(const Choice choice, strategy.In(fleet.configuration()));
  PutOutlook(choice, response);
  if (problem.scheduler != Scheduler::kAsync) {
    return SimulateSynchronous(call, problem, strategy, fleet, seed, most_steps,
                               response);
  }
  // The worst adversary needs every state that the start can reach.
  return backend.RunJob(call, [&] {
    return SimulateAsync(
        {.max_bytes = backend.limits().job_memory_bytes, .stop = call.stop},
        strategy, fleet, seed, most_steps, response);
  });
}

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write) {
  ASSIGN_OR_RETURN(const Problem problem, FromWire(request.problem()));
  if (problem.scheduler == Scheduler::kAsync) {
    return BadInput(
        "scheduler is async; only fsync and ssync are a game of two players");
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto graph, explain::Arena::Of(problem, call.stop));
    return WriteArena(graph, write);
  });
}

}  // namespace ringsynth::handlers
