#include "server/learn/teacher.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/step.h"
#include "common/model/view.h"
#include "server/engines/exact/local_search.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/solver.h"
#include "server/engines/exact/tight_moves.h"
#include "server/engines/exact/weber.h"
#include "server/rules/claim.h"
#include "server/rules/rule_algorithm.h"

namespace ringsynth::learn {
namespace {

// The bits of a tower's two readings.
struct Facing {
  Move MoveOf(Movers movers) const {
    if ((movers & (forward | backward)) == 0) return Move::kStay;
    if (forward == backward) return Move::kEither;
    return (movers & forward) != 0 ? Move::kForward : Move::kBackward;
  }

  Movers forward;
  Movers backward;
};

Decision DecisionOf(const std::vector<Facing>& towers, Movers movers) {
  Decision decision;
  for (const Facing& tower : towers) decision.push_back(tower.MoveOf(movers));
  return decision;
}

// Lists the readings of the class in `readings`, each once.
std::vector<Facing> ReadTowers(const Configuration& rep,
                               std::vector<Lesson::Reading>& readings) {
  const auto index_of = [&](const View& view) {
    std::vector<int> gaps = view.Gaps();
    const size_t index =
        std::ranges::find(readings, gaps, &Lesson::Reading::gaps) -
        readings.begin();
    if (index == readings.size()) readings.push_back({std::move(gaps)});
    return index;
  };
  std::vector<Facing> towers;
  for (int tower = 0; tower < rep.tower_count(); ++tower) {
    const View view = View::Of(rep, tower);
    const size_t ahead = index_of(view);
    const size_t behind = index_of(view.Mirrored());
    towers.push_back({Movers{1} << ahead, Movers{1} << behind});
    readings[ahead].view = readings[behind].view =
        towers.back().forward | towers.back().backward;
  }
  return towers;
}

// Whether an optimal decision's moves may go stale. They may once the Weber
// node is unique, since they then lead toward it.
bool KeepsWhenStale(const Configuration& configuration,
                    const Decision& decision) {
  int movers = 0;
  for (int tower = 0; tower < configuration.tower_count(); ++tower) {
    if (decision[tower] == Move::kStay) continue;
    movers += configuration.towers()[tower].robots;
  }
  return movers == 1 ||
         ForEachOutcome(
             configuration, decision, Scheduler::kSsync,
             [](const Outcome& step) { return Weber::Of(step.next).unique(); });
}

}  // namespace

absl::Status Teacher::SolveRing(Ring ring) {
  const Problem problem{ring, scheduler_};
  RETURN_IF_ERROR(
      Admit(problem, {.memory_bytes = limits_.memory_bytes}).status());
  ASSIGN_OR_RETURN(SolvedGame arena, Solve(problem, {.stop = limits_.stop}));
  games_.try_emplace(ring.nodes, std::move(arena));
  return absl::OkStatus();
}

absl::StatusOr<std::optional<int64_t>> Teacher::LeastCost(
    const ConfigClass& of) const {
  const Ring ring = of.rep().ring();
  const auto solved = games_.find(ring.nodes);
  ASSIGN_OR_RETURN(
      const Choice choice,
      solved != games_.end()
          ? solved->second.InClass(of)
          : LocalSearch({ring, scheduler_}, LocalSearch::kDefaultWorkLimit,
                        limits_.stop)
                .InClass(of));
  return choice.cost;
}

absl::StatusOr<bool> Teacher::CostsItsBound(
    const Configuration& configuration) const {
  const ConfigClass of = ConfigClass::Of(configuration);
  if (TightInMoves(of, scheduler_)) return true;
  ASSIGN_OR_RETURN(const std::optional<int64_t> cost, LeastCost(of));
  return cost == Weber::Of(configuration).bound;
}

// For a configuration that costs its Weber bound.
absl::StatusOr<bool> Teacher::IsOptimal(const Configuration& configuration,
                                        const Decision& decision) const {
  if (std::ranges::count(decision, Move::kStay) == std::ssize(decision)) {
    return configuration.gathered();
  }
  const int64_t bound = Weber::Of(configuration).bound;
  absl::StatusOr<bool> optimal = true;
  ForEachOutcome(configuration, decision, scheduler_, [&](const Outcome& step) {
    optimal = Weber::Of(step.next).bound + step.robots_moved == bound
                  ? CostsItsBound(step.next)
                  : false;
    return optimal.value_or(false);
  });
  return optimal;
}

absl::StatusOr<Lesson> Teacher::Teach(const ConfigClass& of) const {
  Lesson lesson{.gaps = of.rep().Gaps()};
  ASSIGN_OR_RETURN(const bool is_start, CostsItsBound(of.rep()));
  if (!is_start) return lesson;

  const std::vector<Facing> towers = ReadTowers(of.rep(), lesson.readings);
  std::vector<Movers> decisions = {0};
  for (size_t i = 0; i < lesson.readings.size(); ++i) {
    for (size_t j = 0, known = decisions.size(); j < known; ++j) {
      if ((decisions[j] & lesson.readings[i].view) != 0) continue;
      decisions.push_back(decisions[j] | Movers{1} << i);
    }
  }
  std::vector<Movers> keeping;
  for (const Movers movers : decisions) {
    const Decision decision = DecisionOf(towers, movers);
    ASSIGN_OR_RETURN(const bool optimal, IsOptimal(of.rep(), decision));
    if (!optimal) continue;
    lesson.optimal.push_back(movers);
    if (async_ && KeepsWhenStale(of.rep(), decision)) keeping.push_back(movers);
  }
  if (!keeping.empty()) lesson.optimal = std::move(keeping);
  return lesson;
}

absl::StatusOr<bool> Teacher::Approves(const rules::RuleSet& set,
                                       const ConfigClass& of) const {
  const Configuration& rep = of.rep();
  ASSIGN_OR_RETURN(const bool is_start, CostsItsBound(rep));
  if (is_start != rules::ClaimsStart(set, of)) return false;
  if (!is_start) return true;
  const rules::RuleAlgorithm algorithm(set, rep.ring());
  std::vector<Lesson::Reading> readings;
  const std::vector<Facing> towers = ReadTowers(rep, readings);
  Movers movers = 0;
  for (size_t i = 0; i < readings.size(); ++i) {
    const auto ruling = algorithm.Decide(
        Observation::OfView(of.rep().ring(), readings[i].gaps));
    if (!ruling.ok()) return false;
    if (ruling->action.move == Move::kForward ||
        ruling->action.move == Move::kEither) {
      movers |= Movers{1} << i;
    }
  }
  const Decision decision = DecisionOf(towers, movers);
  if (!async_ || KeepsWhenStale(rep, decision)) return IsOptimal(rep, decision);
  ASSIGN_OR_RETURN(const Lesson lesson, Teach(of));
  return std::ranges::binary_search(lesson.optimal, movers);
}

}  // namespace ringsynth::learn
