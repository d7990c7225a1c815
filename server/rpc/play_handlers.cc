#include "server/rpc/play_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/explain/class_graph.h"
#include "server/explain/match.h"
#include "server/rpc/algorithm_requests.h"
#include "server/rpc/play_messages.h"
#include "server/solution/engine.h"

namespace ringsynth::handlers {
namespace {

// Each response holds the whole run, so these keep it to a few megabytes.
constexpr Ring kLargestPlayed = {.robots = 32, .nodes = 10'000};
constexpr int kMostPlayedSteps = 2'000;
constexpr int kMostRobotSteps = 6'000;
constexpr int kMostGraphedClasses = 300;
// Each click in a page waits for this search.
constexpr int64_t kMostForecastStates = 300'000;

absl::Status CheckPlayable(int robots, int nodes) {
  if (robots <= kLargestPlayed.robots && nodes <= kLargestPlayed.nodes)
    return absl::OkStatus();
  return BadInput("this call takes up to ", kLargestPlayed.robots,
                  " robots and ", FormatCount(kLargestPlayed.nodes),
                  " nodes; Simulate takes more");
}

// What a job knows once the algorithm is at hand.
struct Stage {
  const Problem& problem;
  const AlgorithmOnRing& ring;
  const rules::AlgorithmFile* file;
  Limits limits;
};

using Show = absl::FunctionRef<absl::Status(const Stage&)>;

absl::Status StageOne(Backend& backend, const AlgorithmOnRing::Subject& subject,
                      const Problem& problem, const Limits& limits, Show show) {
  RETURN_IF_ERROR(CheckPlayable(problem.ring.robots, problem.ring.nodes));
  AlgorithmOnRing ring(backend.sources(), subject, problem, limits);
  RETURN_IF_ERROR(ring.Prepare());
  Limits brief = limits;
  brief.states = kMostForecastStates;
  return show({problem, ring, subject.file, std::move(brief)});
}

// Runs `show` as a job, on the file or the strategy that the request names.
template <typename Request>
absl::Status OnStage(Backend& backend, const Call& call, const Request& request,
                     Show show) {
  RETURN_IF_ERROR(
      CheckPlayable(request.problem().robots(), request.problem().nodes()));
  const Limits limits = backend.JobLimits(call);
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  if (request.has_file()) {
    RETURN_IF_ERROR(Require(call.role, Role::kSolve, "running a file"));
    if (!request.strategy_id().empty())
      return BadInput("strategy_id does not go with a file");
    RETURN_IF_ERROR(CheckBeforeFile(request.problem()));
    return backend.RunJob(call, [&]() -> absl::Status {
      v1::AlgorithmFile upload = request.file();
      ASSIGN_OR_RETURN(const FileAndProblem read,
                       FileAndProblem::Read(upload, request.problem(), limits));
      return StageOne(backend, {&read.file}, read.problem, limits, show);
    });
  }
  ASSIGN_OR_RETURN(const Problem problem,
                   ServedProblem(request.problem(), request.strategy_id()));
  // Waited for here, a search takes no job's place and ends with the call.
  SolutionPtr searched;
  if (const Engine engine = EngineOf(Settled(problem));
      engine == Engine::kSat || engine == Engine::kGeneral) {
    ASSIGN_OR_RETURN(searched, backend.SolutionFor(call, Settled(problem)));
  }
  return backend.RunJob(call, [&] {
    return StageOne(
        backend,
        {nullptr, problem, request.strategy_id(), call.role >= Role::kSolve},
        problem, limits, show);
  });
}

absl::Status TakeSteps(const v1::PlayRequest& request, int most_steps,
                       explain::Match& match) {
  if (request.steps_size() > most_steps) {
    return BadInput("a run of these robots has up to ",
                    Counted(most_steps, "step"), ", not ",
                    FormatCount(request.steps_size()));
  }
  for (int i = 0; i < request.steps_size(); ++i) {
    RETURN_IF_ERROR(In(absl::StrCat("steps[", i, "]"),
                       match.Take(PicksIn(request.steps(i)))));
  }
  return absl::OkStatus();
}

absl::Status PlayOn(const Stage& stage, const v1::PlayRequest& request,
                    std::optional<uint64_t> seed, v1::PlayResponse& response) {
  const Problem& problem = stage.problem;
  ASSIGN_OR_RETURN(
      const Run start,
      request.has_start()
          ? In("start", RunFrom(problem.ring, problem.model, request.start()))
          : stage.ring.SampleStart());
  const int most_steps =
      std::min(kMostPlayedSteps, kMostRobotSteps / problem.ring.robots);
  explain::Match match(start, stage.ring.algorithm(), stage.limits);
  RETURN_IF_ERROR(TakeSteps(request, most_steps, match));
  if (request.more_steps() > 0) {
    const int more =
        std::min(request.more_steps(), most_steps - request.steps_size());
    RETURN_IF_ERROR(In(seed ? "the random adversary" : "the worst adversary",
                       match.PlayOn(seed, request.steps_size() + more)));
  }
  ASSIGN_OR_RETURN(const explain::Match::Record record, match.Tell());
  FillMatch(record, stage.ring.algorithm(), stage.file, response);
  *response.mutable_problem() = SpelledOut(problem);
  response.set_strategy_id(stage.ring.strategy_id());
  response.set_most_steps(most_steps);
  return absl::OkStatus();
}

}  // namespace

absl::Status Play(Backend& backend, const Call& call,
                  const v1::PlayRequest& request, v1::PlayResponse& response) {
  if (request.more_steps() < 0) {
    return BadInput("more_steps is ", request.more_steps(),
                    "; it must be 0 or more");
  }
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  return OnStage(backend, call, request, [&](const Stage& stage) {
    return PlayOn(stage, request, seed, response);
  });
}

absl::Status GraphClasses(Backend& backend, const Call& call,
                          const v1::GraphClassesRequest& request,
                          v1::GraphClassesResponse& response) {
  const auto draw = [&](const Stage& stage) -> absl::Status {
    StartChoice choice;
    if (stage.problem.model.in_paper()) choice.kind = StartSet::Kind::kAll;
    const auto starts = [&](check::StartVisitor visit) {
      return stage.ring.Starts(choice).ForEach(/*costs=*/false, visit);
    };
    ASSIGN_OR_RETURN(
        const explain::ClassGraph graph,
        explain::GraphClasses(stage.problem, stage.ring.algorithm(), starts,
                              kMostGraphedClasses, stage.limits));
    FillClassGraph(stage.problem.ring, graph, response);
    *response.mutable_problem() = SpelledOut(stage.problem);
    response.set_strategy_id(stage.ring.strategy_id());
    return absl::OkStatus();
  };
  return OnStage(backend, call, request, draw);
}

}  // namespace ringsynth::handlers
