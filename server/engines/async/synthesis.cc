#include "server/engines/async/synthesis.h"

#include "common/base/units.h"
#include "common/model/tuple.h"
#include "server/check/state_graph.h"
#include "server/engines/async/evidence.h"
#include "server/engines/async/least_cost.h"
#include "server/engines/async/selection.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/solver.h"
#include "server/solution/class_table.h"

namespace ringsynth::search::async {
namespace {

constexpr int64_t kWorkOfTheFirstApproach = 10'000'000'000;
constexpr int64_t kBytesOfTheFirstApproach = int64_t{512} << 20;

absl::StatusOr<Catalog> CatalogOf(const Problem& problem, Budget& budget) {
  RINGSYNTH_CHECK(problem.model.scheduler == Scheduler::kAsync);
  RETURN_IF_ERROR(Admit(problem.ring, budget.limits()));
  ASSIGN_OR_RETURN(
      const SolvedGame ssync,
      Solve(problem.Synchronous(), {.stop = budget.limits().stop}));
  return Catalog::Of(problem.ring, ssync, budget);
}

absl::StatusOr<StartIds> StartsOf(const Problem& problem,
                                  const Catalog& catalog) {
  StartIds starts;
  for (ClassId id = 0; id < catalog.size(); ++id) {
    if (problem.starts.Contains(catalog.At(id).rep(),
                                catalog.LeastCost(id).has_value())) {
      starts.push_back(id);
    }
  }
  if (!starts.empty()) return starts;
  return problem.starts.Empty(problem.ring);
}

// The table, still without costs. Robots stay in every view that no run meets.
absl::StatusOr<Plan::Contents> Tabulate(const Problem& problem,
                                        StateSpace& space,
                                        const Selection& selection,
                                        const StopCheck& stop) {
  const Catalog& catalog = space.catalog();
  // It makes no new states.
  Budget unlimited({.memory_bytes = kUnlimited, .stop = stop});
  ASSIGN_OR_RETURN(const Survey survey,
                   Survey::Of(space, selection.algorithm, selection.served,
                              Demand::kGathering, unlimited));
  std::vector<Outlook> outlooks(catalog.size(), problem.starts.chosen()
                                                    ? Outlook::kNotAsked
                                                    : Outlook::kUndecided);
  for (const StartIds& conflict : selection.conflicts) {
    if (conflict.size() == 1) {
      outlooks[conflict.front()] = Outlook::kImpossible;
    } else if (!problem.starts.chosen()) {
      outlooks[conflict.front()] = Outlook::kInConflict;
    } else if (selection.cut_by.ok()) {
      for (const ClassId id : conflict) outlooks[id] = Outlook::kInConflict;
    }
  }
  Candidate used(catalog.option_count());
  for (const StateId id : survey.reached) {
    if (space.IsClean(id)) outlooks[id] = Outlook::kServed;
    for (int number = 0; number < space.turn_count(); ++number) {
      const Turn turn = StateSpace::TurnAt(number);
      if (!space.Allows(selection.algorithm, id, turn)) continue;
      if (const auto option = space.Needs(id, turn)) used[*option] = true;
    }
  }

  Plan::Contents contents{.conflicts = selection.conflicts,
                          .largest = selection.largest,
                          .cut_by = std::string(selection.cut_by.message()),
                          .worst_at_least = selection.worst_at_least};
  if (!problem.starts.chosen()) {
    std::erase_if(contents.conflicts, [](const StartIds& conflict) {
      return conflict.size() == 1;
    });
    std::ranges::sort(contents.conflicts);
  }
  for (Plan::Conflict& conflict : contents.conflicts) {
    std::sort(conflict.begin() + !problem.starts.chosen(), conflict.end());
  }
  contents.rows.reserve(catalog.size());
  for (ClassId id = 0; id < catalog.size(); ++id) {
    const std::optional<int64_t> least = catalog.LeastCost(id);
    const Configuration& rep = catalog.At(id).rep();
    if (outlooks[id] == Outlook::kNotAsked &&
        problem.starts.Contains(rep, least.has_value())) {
      outlooks[id] = Outlook::kUndecided;  // Other starts are to blame.
    }
    contents.rows.push_back(
        {.rank = RankOf(rep),
         .least_cost =
             static_cast<uint32_t>(least.value_or(Plan::Row::kNoCost)),
         .moves = Plan::Row::Pack(catalog.DecisionIn(id, used)),
         .outlook = static_cast<uint32_t>(least ? outlooks[id]
                                                : Outlook::kImpossible)});
  }
  return contents;
}

// Frees the search before the next one, or the verifier, needs the memory.
absl::StatusOr<Plan> Attempt(const Problem& problem, Approach approach,
                             Budget& budget, const SolveOptions& options) {
  options.report({"classes", 0, 0});
  ASSIGN_OR_RETURN(const Catalog catalog, CatalogOf(problem, budget));
  ASSIGN_OR_RETURN(StartIds starts, StartsOf(problem, catalog));
  StateSpace space(catalog, budget);
  ASSIGN_OR_RETURN(Selection selection,
                   (problem.starts.chosen() ? ServeAll : ServeMost)(
                       space, std::move(starts), budget, options, approach));
  if (problem.minimize) {
    RETURN_IF_ERROR(LowerWorstCost(space, selection, budget, options));
  }
  ASSIGN_OR_RETURN(Plan::Contents contents,
                   Tabulate(problem, space, selection, options.stop));
  return Plan(problem, std::move(contents));
}

// A fleet may have pinned the id of any plan that the first release completes
// at its default limits. So that approach comes first, within just those
// limits.
absl::StatusOr<Plan> Draft(const Problem& problem, Limits limits,
                           const SolveOptions& options) {
  limits.stop = options.stop;
  Limits first = limits;
  first.work = std::min(limits.work, kWorkOfTheFirstApproach);
  first.memory_bytes = std::min(limits.memory_bytes, kBytesOfTheFirstApproach);
  Budget spent(first);
  absl::StatusOr<Plan> plan =
      Attempt(problem, Approach::kAllAtOnce, spent, options);
  const bool cut =
      plan.ok() ? !plan->complete() : absl::IsResourceExhausted(plan.status());
  // After a lower limit's cut it might yet succeed, so to go on would let that
  // limit choose the moves.
  const bool had_its_share =
      spent.work() > first.work
          ? first.work == kWorkOfTheFirstApproach
          : first.memory_bytes == kBytesOfTheFirstApproach;
  if (!cut || !had_its_share) return plan;
  Budget budget(std::move(limits));
  absl::StatusOr<Plan> second =
      Attempt(problem, Approach::kClassByClass, budget, options);
  // A part is better than nothing.
  return absl::IsResourceExhausted(second.status()) && plan.ok() ? plan
                                                                 : second;
}

// The costs are the verifier's, so that they are true of what is served.
absl::StatusOr<Plan> Verified(const Plan& draft, const Limits& limits,
                              const SolveOptions& options) {
  const ClassTableAlgorithm algorithm(draft.problem().ring, draft);
  check::StateGraph graph(
      draft.problem().ring, draft.problem().model, algorithm,
      {.memory_bytes = limits.memory_bytes - 3 * draft.bytes(),
       .stop = options.stop});
  Plan::Contents contents = draft.contents();
  for (uint32_t i = 0; i < contents.rows.size(); ++i) {
    if (i % 256 == 0) options.report({"verify", i, std::ssize(contents.rows)});
    Plan::Row& row = contents.rows[i];
    if (static_cast<Outlook>(row.outlook) != Outlook::kServed) continue;
    ASSIGN_OR_RETURN(const auto id, graph.Explore(draft.Rep(i)));
    const std::optional<int64_t> worst = graph.WorstFrom(id).moves;
    if (worst) row.cost = static_cast<uint32_t>(*worst);
    if (graph.Fails(id) || row.cost < row.least_cost) {
      return absl::InternalError(absl::StrCat(
          "the verifier rejects the algorithm found for ",
          draft.problem().Key(), " at ", FormatTuple(draft.Rep(i).Gaps()),
          "; please report this"));
    }
  }
  Plan plan(draft.problem(), std::move(contents));
  if (plan.totals().worst &&
      plan.totals().worst < plan.contents().worst_at_least) {
    return absl::InternalError(
        absl::StrCat("the verifier finds a cost below the lower bound for ",
                     plan.problem().Key(), "; please report this"));
  }
  return plan;
}

absl::StatusOr<std::string> RefuteWith(Counterexamples counterexamples,
                                       const Problem& problem,
                                       const Limits& limits) {
  Budget budget(limits);
  ASSIGN_OR_RETURN(const Catalog catalog, CatalogOf(problem, budget));
  ASSIGN_OR_RETURN(const StartIds starts, StartsOf(problem, catalog));
  StateSpace space(catalog, budget);
  Evidence evidence(space, budget);
  Search search(space, Demand::kGathering, budget, counterexamples, &evidence);
  ASSIGN_OR_RETURN(const Trial trial,
                   search.Decide(starts, catalog.Favourites(), INT64_MAX));
  if (trial.result == Result::kSat) {
    return absl::FailedPreconditionError(
        "one algorithm gathers from all these starts, so there is no "
        "impossibility to export");
  }
  RINGSYNTH_CHECK(trial.result == Result::kUnsat);
  for (const ClassId start : trial.core) {
    evidence.Require(search.formula().OfState(start));
  }
  return std::move(evidence).Dimacs();
}

}  // namespace

absl::Status Admit(Ring ring, const Limits& limits) {
  if (ring.robots > kMaxAsyncRobots) {
    return OverLimit("k is ", ring.robots,
                     "; the limit of synthesis for async is ", kMaxAsyncRobots,
                     " robots");
  }
  // The search needs a state for each class, and one for its first move.
  const int64_t bytes_per_class =
      Catalog::BytesPerClass(ring) + 2 * StateSpace::BytesPerState(ring);
  if (CountClasses(ring).value_or(INT64_MAX) <=
          std::min(limits.memory_bytes / bytes_per_class, kMostAsyncClasses) &&
      ringsynth::Admit({ring, Scheduler::kSsync},
                       {.memory_bytes = limits.memory_bytes,
                        .states = DefaultGameLimits().states})
          .ok()) {
    return absl::OkStatus();
  }
  return OverLimit(
      "k = ", ring.robots, ", n = ", ring.nodes, " has ", DescribeClasses(ring),
      ", too many for async within the memory limit of ",
      FormatBytes(limits.memory_bytes), " (", limits.memory_flag, ")");
}

absl::StatusOr<Plan> Synthesize(const Problem& problem, const Limits& limits,
                                const SolveOptions& options) {
  ASSIGN_OR_RETURN(const Plan draft, Draft(problem, limits, options));
  return Verified(draft, limits, options);
}

absl::StatusOr<std::string> Refute(const Problem& problem,
                                   const Limits& limits) {
  // Each approach refutes in its own way, and can do so where the other cannot.
  absl::StatusOr<std::string> evidence =
      RefuteWith(Counterexamples::kAll, problem, limits);
  if (!absl::IsResourceExhausted(evidence.status())) return evidence;
  return RefuteWith(Counterexamples::kNearest, problem, limits);
}

}  // namespace ringsynth::search::async
