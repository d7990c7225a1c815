#include "server/engines/resolve.h"

#include "absl/strings/strip.h"
#include "common/base/text.h"
#include "server/engines/exact/solved_game.h"
#include "server/engines/searched_rings.h"
#include "server/engines/table_free/four_robots.h"
#include "server/engines/table_free/table_free.h"

namespace ringsynth {
namespace {

using Kind = StartSet::Kind;

constexpr size_t kDigestDigits = 16;

// The paper's model, in which robots in one class decide alike.
bool HasClasses(const Problem& problem) {
  return problem.model.in_paper() && !problem.any_start;
}

bool IsAsync(const Problem& problem) {
  return problem.model.scheduler == Scheduler::kAsync;
}

Problem WithStarts(const Problem& problem, StartSet starts = {}) {
  return {problem.ring, problem.model, problem.objective, std::move(starts)};
}

SolutionKey SearchKey(const Problem& problem) {
  return {problem, HasClasses(problem) && IsAsync(problem) ? Engine::kAsync
                                                           : Engine::kGeneral};
}

// The rules for any fleet, and then those for four robots if they apply.
std::vector<SolutionKey> TableFreeKeys(const Problem& problem) {
  std::vector<SolutionKey> keys = {{WithStarts(problem), Engine::kTableFree}};
  if (problem.starts.chosen() && problem.ring.robots == 4 && IsAsync(problem) &&
      table_free::FourRobotRulesHoldOn(problem.ring.nodes)) {
    const Kind kind = problem.starts.kind() == Kind::kTowerFree
                          ? Kind::kTowerFree
                          : Kind::kGatherableTowerFree;
    keys.push_back({WithStarts(problem, StartSet(kind)), Engine::kTableFree});
  }
  return keys;
}

// The first that serves all the chosen starts.
std::optional<SolutionKey> TableFreeKeyFor(const Problem& problem) {
  for (SolutionKey& key : TableFreeKeys(problem)) {
    if (!problem.starts.chosen() ||
        TableFree(key.problem).Serves(problem.starts))
      return std::move(key);
  }
  return std::nullopt;
}

absl::Status CheckMethod(const Problem& problem, Method method) {
  if (problem.minimize && problem.any_start)
    return BadInput("the search for any start does not minimize the cost");
  if (problem.minimize && !(HasClasses(problem) && IsAsync(problem))) {
    return BadInput(
        "only the paper's model under async can be minimized",
        problem.model.in_paper()
            ? "; under fsync and ssync its cost is the least already"
            : "");
  }
  if (method != Method::kTableFree) return absl::OkStatus();
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "the table-free strategy"));
  if (problem.objective != Objective::kMoves)
    return BadInput(
        "objective is rounds; the table-free strategy counts moves");
  if (problem.any_start)
    return BadInput("the table-free strategy searches for no start");
  return absl::OkStatus();
}

// Where a release has finished its search, that stays the default.
Resolution DefaultUnderAsync(const Problem& problem) {
  const Ring ring = problem.ring;
  std::optional<SolutionKey> proved = TableFreeKeyFor(problem);
  if (SearchIsAdmitted(ring)) return {SearchKey(problem), std::move(proved)};
  if (proved) return {*std::move(proved)};
  const std::optional<Placement> lost = problem.starts.LostStart(ring);
  if (!lost) return {SearchKey(problem)};
  return {.key = TableFreeKeys(problem).front(),
          .obstacle = NoAlgorithm("gathers under async", {*lost})};
}

absl::StatusOr<Resolution> ByMethod(const Problem& problem, Method method) {
  RETURN_IF_ERROR(CheckMethod(problem, method));
  Resolution resolution;
  if (method == Method::kTableFree) {
    // Its rules do not depend on a list, or a fleet could not verify them so.
    const auto proved =
        problem.starts.listed() ? std::nullopt : TableFreeKeyFor(problem);
    resolution.key = proved.value_or(TableFreeKeys(problem).front());
  } else if (method == Method::kSearch || problem.minimize ||
             !HasClasses(problem)) {
    resolution.key = SearchKey(problem);
  } else if (IsAsync(problem)) {
    resolution = DefaultUnderAsync(problem);
  } else {
    resolution.key = {WithStarts(problem), Engine::kExact};
  }
  const bool tower_free =
      !problem.starts.chosen() && resolution.key.engine == Engine::kGeneral;
  const absl::Status some =
      tower_free
          ? StartSet(Kind::kTowerFree)
                .CheckNotEmpty(problem.ring, problem.model.graph)
          : problem.starts.CheckNotEmpty(problem.ring, problem.model.graph);
  if (!some.ok()) resolution.obstacle = some;
  return resolution;
}

bool MayHaveId(const SolutionKey& key, absl::string_view id) {
  if (const auto known = IdWithoutSolve(key)) return id == *known;
  // A prefix is not enough: another key may go on with "-tower-free".
  return absl::ConsumePrefix(&id, key.Text() + "-t") &&
         id.size() == kDigestDigits &&
         id.find_first_not_of("0123456789abcdef") == absl::string_view::npos;
}

// A pin stands for the method that found it, whatever the default is now.
std::optional<SolutionKey> PinnedKey(const Question& question) {
  const Problem& problem = question.problem;
  std::vector<SolutionKey> keys;
  if (question.method != Method::kTableFree) keys = {SearchKey(problem)};
  if (question.method != Method::kSearch && !problem.minimize &&
      CheckMethod(problem, Method::kTableFree).ok()) {
    // The id of the rules for four robots names their starts.
    for (const Kind kind : {Kind::kGatherableTowerFree, Kind::kTowerFree}) {
      const Problem named = WithStarts(problem, StartSet(kind));
      std::ranges::move(TableFreeKeys(named), std::back_inserter(keys));
    }
  }
  const auto found = std::ranges::find_if(keys, [&](const SolutionKey& key) {
    return MayHaveId(key, question.pin);
  });
  if (found == keys.end()) return std::nullopt;
  return std::move(*found);
}

absl::Status NotPinned(absl::string_view pin, absl::string_view why) {
  return Because(Reason::kPinned,
                 absl::FailedPreconditionError(absl::StrCat(
                     "strategy_id is pinned to ", Quoted(pin), why)));
}

}  // namespace

absl::StatusOr<Resolution> Resolve(const Question& question) {
  if (question.file) return Resolution{{question.problem, Engine::kFile}};
  ASSIGN_OR_RETURN(Resolution resolution,
                   ByMethod(question.problem, question.method));
  if (question.pin.empty()) return resolution;
  resolution.fallback.reset();
  // The pinned strategy still serves the starts that it can.
  if (ReasonOf(resolution.obstacle) == Reason::kNoAlgorithm)
    resolution.obstacle = absl::OkStatus();
  if (MayHaveId(resolution.key, question.pin)) return resolution;
  if (std::optional<SolutionKey> pinned = PinnedKey(question)) {
    resolution.key = *std::move(pinned);
    return resolution;
  }
  if (const auto id = IdWithoutSolve(resolution.key))
    return CheckPin(question.pin, *id);
  return NotPinned(
      question.pin,
      absl::StrCat(", which is no strategy for ", resolution.key.Text(),
                   "; give the ring or graph, the model and the starts that it "
                   "was made for"));
}

absl::StatusOr<SolutionKey> ResolveSolve(const Question& question) {
  const Problem& problem = question.problem;
  const bool search = question.method == Method::kDefault && IsAsync(problem);
  ASSIGN_OR_RETURN(
      Resolution resolution,
      ByMethod(problem, search ? Method::kSearch : question.method));
  return std::move(resolution.key);
}

absl::StatusOr<SolutionKey> ResolveSearch(const Question& question) {
  ASSIGN_OR_RETURN(const SolutionKey key, ResolveSolve(question));
  if (key.engine == Engine::kTableFree)
    return BadInput("the table-free strategy has no search or solve");
  if (key.engine == Engine::kExact && !question.problem.starts.chosen()) {
    return BadInput(
        "evidence is for scheduler async, or for given starts; under fsync and "
        "ssync, explain shows why a class is lost");
  }
  return SearchKey(question.problem);
}

absl::StatusOr<SolutionKey> ResolveGame(const Question& question) {
  const Problem& problem = question.problem;
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "the game of two players"));
  if (problem.any_start)
    return BadInput("an arena is the game itself, and takes no starts");
  ASSIGN_OR_RETURN(SolutionKey key, ResolveSolve(question));
  if (key.engine == Engine::kExact) return key;
  return BadInput(
      key.engine == Engine::kAsync
          ? "scheduler is async; only fsync and ssync are a game of two players"
          : "an arena is the game itself, and takes no method");
}

Method MethodFor(const SolutionKey& key, bool cut) {
  if (key.engine == Engine::kTableFree) return Method::kTableFree;
  const absl::StatusOr<Resolution> usual = Resolve({key.problem});
  const bool by_default =
      key.engine == Engine::kFile ||
      (usual.ok() && usual->key == key && !(cut && usual->fallback));
  return by_default ? Method::kDefault : Method::kSearch;
}

std::optional<std::string> IdWithoutSolve(const SolutionKey& key) {
  if (key.engine == Engine::kExact) return ExactId(key.problem);
  if (key.engine == Engine::kTableFree) return TableFree(key.problem).id();
  return std::nullopt;
}

absl::Status CheckPin(absl::string_view pin, absl::string_view id) {
  if (pin.empty() || pin == id) return absl::OkStatus();
  return NotPinned(pin, absl::StrCat("; this server has \"", id, "\""));
}

std::optional<SolutionKey> ProvedFor(const Problem& problem,
                                     const ConfigClass& start) {
  if (!CheckMethod(problem, Method::kTableFree).ok()) return std::nullopt;
  return TableFreeKeyFor(WithStarts(problem, StartSet({start.rep()})));
}

Advice WithoutSolve(const SolutionKey& key) {
  if (key.engine == Engine::kExact)
    return {.before = "; a rigid view needs no solve"};
  if (key.engine != Engine::kAsync) return {};
  const bool chosen = key.problem.starts.chosen();
  const bool served = chosen && TableFreeKeyFor(key.problem);
  Advice advice{.before = "; the table-free strategy (",
                .options = {"--method", "table-free"},
                .after = absl::StrCat(") needs no solve, and serves ",
                                      served ? "these starts too"
                                             : "every rigid tower-free start")};
  if (chosen && !served)
    advice.options.insert(advice.options.end(),
                          {"--start", "rigid-tower-free"});
  return advice;
}

}  // namespace ringsynth
