#include "server/rpc/play_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/explain/class_graph.h"
#include "server/explain/match.h"
#include "server/rpc/observation_messages.h"
#include "server/rpc/play_messages.h"
#include "server/serving/algorithm_on_ring.h"

namespace ringsynth::handlers {
namespace {

constexpr Ring kLargestPlayed = {.robots = 32, .nodes = 10'000};
// These keep a response to a few megabytes. A scene is far larger than a step.
constexpr int kMostScenes = 2'000;
constexpr int kMostRobotScenes = 6'000;
constexpr int kMostSteps = 50'000;
constexpr int kMostRobotSteps = 200'000;
// Each click in a page waits for this search.
constexpr int64_t kMostForecastStates = 300'000;
// Where a proof has the same answers, only a search that takes no time is made.
constexpr int64_t kMostStatesBesideProof = 2'000;

constexpr int kMostGraphedClasses = 20'000;
constexpr int64_t kMostGraphedStates = 2'000'000;
// What a gRPC client accepts by default.
constexpr size_t kMostGraphBytes = 4 << 20;

int MostScenes(Ring ring) {
  return std::min(kMostScenes, kMostRobotScenes / ring.robots);
}

absl::Status CheckNotNegative(absl::string_view field, int value) {
  if (value >= 0) return absl::OkStatus();
  return BadInput(field, " is ", value, "; it must be 0 or more");
}

absl::Status CheckPlayable(int robots, int nodes) {
  if (robots <= kLargestPlayed.robots && nodes <= kLargestPlayed.nodes)
    return absl::OkStatus();
  return BadInput("this call takes up to ", kLargestPlayed.robots,
                  " robots and ", FormatCount(kLargestPlayed.nodes),
                  " nodes; Simulate takes more");
}

// What a job knows once the algorithm is at hand.
struct Playing {
  const Problem& problem;
  const AlgorithmOnRing& ring;
  Limits limits;
};

// Runs `show` as a job, on the file or the strategy that the request names.
template <typename Request, typename Response>
absl::Status WithAlgorithm(
    Backend& backend, const Call& call, const Request& request,
    Response& response, absl::FunctionRef<absl::Status(const Playing&)> show) {
  RETURN_IF_ERROR(
      CheckPlayable(request.problem().robots(), request.problem().nodes()));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  Problem problem = asked.problem();
  if constexpr (requires { request.start(); }) {
    if (!problem.more_graphs.empty() && request.has_start()) {
      ASSIGN_OR_RETURN(const Run start,
                       ReadStart(problem, "start", request.start()));
      problem = problem.On(start.ring.nodes, start.model.graph);
    }
  }
  RETURN_IF_ERROR(CheckPlayable(problem.ring.robots, problem.ring.nodes));
  RETURN_IF_ERROR(asked.resolution().obstacle);
  // Waited for here, a search takes no job's place and ends with the call.
  std::optional<ServedStrategy> searched;
  if (asked.resolution().key.searched()) {
    ASSIGN_OR_RETURN(searched, asked.WithAlgorithm());
  }
  *response.mutable_problem() = SpelledOut(asked.problem());
  response.mutable_problem()->set_method(request.problem().method());
  const Limits limits = backend.JobLimits(call);
  return backend.RunJob(call, [&]() -> absl::Status {
    AlgorithmOnRing ring(backend.sources(), asked.question(), problem,
                         call.role >= Role::kSolve, limits);
    RETURN_IF_ERROR(ring.Prepare());
    if (!asked.holds_file()) response.set_strategy_id(ring.strategy().id());
    return show({problem, ring, limits});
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

absl::StatusOr<explain::Window> WindowIn(const v1::PlayRequest& request,
                                         Ring ring) {
  if (!request.has_window()) return explain::Window();
  const v1::PlayRequest::Window& window = request.window();
  RETURN_IF_ERROR(CheckNotNegative("window.first", window.first()));
  RETURN_IF_ERROR(CheckNotNegative("window.stride", window.stride()));
  RETURN_IF_ERROR(CheckNotNegative("window.count", window.count()));
  const int most = MostScenes(ring);
  return explain::Window{
      static_cast<size_t>(window.first()),
      static_cast<size_t>(std::max(window.stride(), 1)),
      static_cast<size_t>(
          window.count() == 0 ? most : std::min(window.count(), most))};
}

absl::StatusOr<std::optional<explain::Guarantee>> GuaranteeFor(
    const Playing& playing, const Run& start) {
  const ClassTable* const classes = playing.ring.strategy().classes();
  if (classes == nullptr) return std::optional<explain::Guarantee>();
  return explain::Guarantee::Of(playing.problem, *classes, start);
}

absl::Status PlayOn(const Playing& playing, const v1::PlayRequest& request,
                    std::optional<uint64_t> seed, v1::PlayResponse& response) {
  const Problem& problem = playing.problem;
  ASSIGN_OR_RETURN(
      const Run start,
      request.has_start()
          ? ReadStart({problem.ring, problem.model}, "start", request.start())
          : playing.ring.SampleStart());
  ASSIGN_OR_RETURN(const explain::Window window,
                   WindowIn(request, problem.ring));
  const int most_steps =
      request.has_window()
          ? std::min(kMostSteps, kMostRobotSteps / problem.ring.robots)
          : MostScenes(problem.ring);
  ASSIGN_OR_RETURN(const auto guarantee, GuaranteeFor(playing, start));
  Limits limits = playing.limits;
  limits.states = guarantee && guarantee->counts_moves()
                      ? kMostStatesBesideProof
                      : kMostForecastStates;
  explain::Match match(start, playing.ring.algorithm(), limits, guarantee);
  RETURN_IF_ERROR(TakeSteps(request, most_steps, match));
  if (request.more_steps() > 0) {
    const int more =
        std::min(request.more_steps(), most_steps - request.steps_size());
    RETURN_IF_ERROR(In(seed ? "the random adversary" : "the worst adversary",
                       match.PlayOn(seed, request.steps_size() + more)));
  }
  ASSIGN_OR_RETURN(const explain::Match::Record record, match.Tell(window));
  FillMatch(record, playing.ring.algorithm(), playing.ring.strategy().file(),
            response);
  const ServedStrategy& strategy = playing.ring.strategy();
  if (strategy.file() == nullptr) {
    ASSIGN_OR_RETURN(*response.mutable_conclusion(),
                     OnStartOf(strategy, start));
  } else if (const auto& forecast = record.scenes[0].forecast) {
    *response.mutable_conclusion() = OnRuns(strategy, forecast->holds);
  } else {
    *response.mutable_conclusion() = OnRuns(strategy, std::nullopt);
    PutLimit(record.cut_by.message(), *response.mutable_conclusion());
  }
  response.set_most_steps(most_steps);
  return absl::OkStatus();
}

}  // namespace

absl::Status Play(Backend& backend, const Call& call,
                  const v1::PlayRequest& request, v1::PlayResponse& response) {
  RETURN_IF_ERROR(CheckNotNegative("more_steps", request.more_steps()));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed,
                   SeedOf(request.adversary(), request.seed()));
  return WithAlgorithm(backend, call, request, response,
                       [&](const Playing& playing) {
                         return PlayOn(playing, request, seed, response);
                       });
}

absl::Status GraphClasses(Backend& backend, const Call& call,
                          const v1::GraphClassesRequest& request,
                          v1::GraphClassesResponse& response) {
  RETURN_IF_ERROR(CheckNotNegative("most_classes", request.most_classes()));
  const int most_classes =
      request.most_classes() == 0
          ? kMostGraphedClasses
          : std::min(request.most_classes(), kMostGraphedClasses);
  const auto draw = [&](const Playing& playing) -> absl::Status {
    Limits limits = playing.limits;
    limits.states = kMostGraphedStates;
    StartChoice choice;
    if (playing.problem.model.in_paper()) choice.kind = StartSet::Kind::kAll;
    const auto starts = [&](check::StartVisitor visit) {
      return playing.ring.Starts(choice).ForEach(/*costs=*/false, visit);
    };
    ASSIGN_OR_RETURN(
        const explain::ClassGraph graph,
        explain::GraphClasses(playing.problem, playing.ring.algorithm(), starts,
                              most_classes, limits));
    FillClassGraph(playing.problem.ring, graph, response);
    const bool fails =
        std::ranges::count(response.classes(), v1::VERDICT_FAILS,
                           &v1::GraphClassesResponse::Class::verdict) > 0;
    v1::Conclusion& conclusion = *response.mutable_conclusion() =
        OnRuns(playing.ring.strategy(), !fails);
    conclusion.set_scope(v1::Conclusion::SCOPE_LISTED);
    conclusion.set_text(
        "The verdict is on all the classes that are listed here.");
    if (response.ByteSizeLong() <= kMostGraphBytes) return absl::OkStatus();
    return OverLimit("the graph takes more than the limit of ",
                     FormatBytes(kMostGraphBytes));
  };
  return WithAlgorithm(backend, call, request, response, draw);
}

}  // namespace ringsynth::handlers
