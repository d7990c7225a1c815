#include "server/engines/general/search.h"

#include <algorithm>
#include <functional>

#include "absl/container/flat_hash_set.h"
#include "server/engines/general/survey.h"

namespace ringsynth::search::general {
namespace {

// None of these depends on a limit, so a search that ends within its limits
// ends the same way within any.
constexpr int64_t kWorkOfAFirstTry = 200'000;
constexpr int64_t kWorkOfANewStart = 1'000'000;
constexpr int64_t kWorkOfAServedStart = 200'000;
constexpr int64_t kWorkToSimplify = 20'000'000;
constexpr int64_t kWorkToDropARule = 200'000;

}  // namespace

Search::Search(const Instance& instance, Budget& budget)
    : budget_(budget),
      space_(instance, budget),
      proof_(budget),
      runs_(space_, proof_, budget),
      components_(space_, budget) {
  std::vector<std::vector<State>> starts;
  for (size_t ring = 0; ring < instance.rings.size(); ++ring) {
    const auto& [nodes, placements, of] = instance.rings[ring];
    const Graph* const graph = of.is_ring() ? nullptr : &space_.graphs()[ring];
    const size_t first = instance.wanted == Wanted::kSome ? 0 : starts.size();
    starts.resize(first + placements.size());
    for (size_t i = 0; i < placements.size(); ++i)
      starts[first + i].push_back(State::Of(nodes, graph, placements[i]));
  }
  for (std::vector<State>& states : starts)
    starts_.push_back(space_.AddStart(std::move(states)));
}

std::vector<Atom> Search::AtomsOf(const StartIds& starts) const {
  std::vector<Atom> atoms;
  atoms.reserve(starts.size());
  for (const auto start : starts) atoms.push_back(starts_[start]);
  return atoms;
}

absl::StatusOr<Trial> Search::Try(const StartIds& starts, Family family,
                                  const Phases& phases, int64_t until) {
  const std::vector<Atom> atoms = AtomsOf(starts);
  family.insert(family.end(), atoms.begin(), atoms.end());
  ASSIGN_OR_RETURN(const Result result, runs_.Solve(family, phases, until));
  const Solver& solver = runs_.solver();
  const auto chosen = [&](Atom option) { return solver.Holds(Yes(option)); };
  switch (result) {
    case Result::kUnknown:
      return Trial{};
    case Result::kSat:
      return Trial{Result::kSat, Survey::Of(space_, atoms, chosen,
                                            Objective::kMoves, components_)
                                     .options};
    case Result::kUnsat:
      break;
  }
  absl::flat_hash_set<Atom> used(solver.core().begin(), solver.core().end());
  Trial no{Result::kUnsat};
  for (const auto start : starts) {
    if (used.erase(starts_[start]) > 0) no.core.push_back(start);
  }
  if (!used.empty()) return Trial{.too_narrow = true};
  RETURN_IF_ERROR(proof_.Check(solver.refutation()));
  refutations_.push_back(solver.refutation());
  return no;
}

// The narrowest first. The last has no restriction, and so never ends.
std::vector<Search::Line> Search::Lines(size_t starts,
                                        const Options& near) const {
  const Model& model = space_.model();
  Family acyclic;
  Family one_view;
  switch (model.scheduler) {
    case Scheduler::kFsync:
    case Scheduler::kRoundRobin:
      break;  // Every run is fair, and every turn changes the state.
    case Scheduler::kSsync:
    case Scheduler::kAsync:
    case Scheduler::kSequential:
      acyclic = {runs_.acyclic()};
      one_view = {runs_.acyclic(), runs_.one_view()};
      break;
  }
  const Phases eager{.kept = near, .eager = true};
  const Phases saved{.saved = true};
  if (space_.needs_no_watches()) {
    return {{Line::Plan::kHardStarts, {runs_.unrecorded()}, eager},
            {Line::Plan::kHardStarts, {runs_.unrecorded()}, saved},
            {Line::Plan::kHardStarts, {}, eager, /*waits=*/true}};
  }
  std::vector<Line> lines;
  // Only then does one rule serve in many classes.
  if (model.sensor.short_sighted())
    lines.push_back({Line::Plan::kFewRules, acyclic});
  if (starts > 1 && !IsPerpetual(model.task))
    lines.push_back({Line::Plan::kStartByStart, one_view, eager});
  if (model.sensor.short_sighted() && !model.graph.is_ring())
    lines.push_back({Line::Plan::kHardStarts, acyclic, saved});
  if (!acyclic.empty()) {
    lines.push_back({Line::Plan::kAtOnce, one_view, eager});
    lines.push_back({Line::Plan::kAtOnce, acyclic, eager});
  }
  if (model.task == Task::kExplore && model.colours == 1 &&
      !model.graph.is_ring()) {
    lines.push_back({Line::Plan::kAtOnce,
                     {},
                     {.kept = near, .eager = true, .towers_first = true}});
  }
  lines.push_back({Line::Plan::kAtOnce, {}, eager});
  return lines;
}

// Adds a start whose runs avoid those not yet served, as an attractor grows.
// When a whole pass adds none, it tries all the rest at once, and doubles its
// effort.
absl::StatusOr<Trial> Search::Grow(Line& line, const StartIds& starts) {
  const StartIds rest = Without(starts, line.served);
  const int64_t until = budget_.work() + line.effort * kWorkOfANewStart +
                        std::ssize(line.served) * kWorkOfAServedStart;
  if (line.next == rest.size()) {
    line.next = 0;
    if (std::exchange(line.grew, false)) return Trial{};
    line.effort *= 2;
    return Try(starts, line.family, line.phases, until);
  }
  Family family = line.family;
  const StartIds avoided = Without(rest, {rest[line.next]});
  for (const auto start : avoided) family.push_back(avoiding_[start]);
  StartIds wanted = Without(starts, avoided);
  budget_.Spend(32 * std::ssize(starts));
  ASSIGN_OR_RETURN(Trial trial,
                   Try(wanted, std::move(family), line.phases, until));
  if (trial.result == Result::kUnknown) {
    ++line.next;
    return Trial{};
  }
  if (trial.result == Result::kUnsat || avoided.empty()) return trial;
  line.served = std::move(wanted);
  line.phases.kept = std::move(trial.algorithm);
  line.grew = true;
  return Trial{};
}

// Searches for a few starts only, and tries what it finds on the others. The
// first on which that fails joins the few.
absl::StatusOr<Trial> Search::Harden(Line& line, const StartIds& starts,
                                     int64_t until) {
  ASSIGN_OR_RETURN(Trial trial,
                   Try(line.hard, line.family, line.phases, until));
  if (trial.result != Result::kSat) return trial;
  const StartIds rest = Without(starts, line.hard);
  for (const auto start : rest) {
    Family found = trial.algorithm;
    found.insert(found.end(), line.family.begin(), line.family.end());
    ASSIGN_OR_RETURN(Trial more, Try({start}, std::move(found), line.phases,
                                     budget_.work() + kWorkOfAServedStart));
    if (more.result == Result::kUnsat) return more;
    if (more.result == Result::kUnknown) {
      line.hard = Without(starts, Without(rest, {start}));
      return Trial{};
    }
    Options both;
    std::ranges::set_union(trial.algorithm, more.algorithm,
                           std::back_inserter(both));
    trial.algorithm = std::move(both);
  }
  return trial;
}

absl::StatusOr<Trial> Search::Advance(Line& line, const StartIds& starts,
                                      int64_t until) {
  switch (line.plan) {
    case Line::Plan::kAtOnce:
      return Try(starts, line.family, line.phases, until);
    case Line::Plan::kStartByStart:
      return Grow(line, starts);
    case Line::Plan::kHardStarts:
      return Harden(line, starts, until);
    case Line::Plan::kFewRules:
      break;
  }
  Family family = line.family;
  family.push_back(runs_.AtMost(line.rules));
  ASSIGN_OR_RETURN(Trial trial,
                   Try(starts, std::move(family), line.phases, until));
  if (trial.too_narrow) trial.too_narrow = ++line.rules > space_.views();
  return trial;
}

absl::StatusOr<Trial> Search::Decide(const StartIds& starts,
                                     const Options& near, int64_t until) {
  while (avoiding_.size() < starts_.size()) {
    RETURN_IF_ERROR(budget_.Poll());
    avoiding_.push_back(runs_.Avoiding(starts_[avoiding_.size()]));
  }
  std::vector<Line> lines = Lines(starts.size(), near);
  // Each line gets as much work as the others, so one that overruns waits.
  std::vector<int64_t> credits(lines.size());
  for (int64_t share = kWorkOfAFirstTry;; share += share / 2) {
    for (size_t i = 0; i < lines.size(); ++i) {
      Line& line = lines[i];
      if (line.waits && !std::all_of(lines.begin(), lines.begin() + i,
                                     std::mem_fn(&Line::ended)))
        continue;
      const int64_t end = budget_.work() + credits[i] + share;
      while (!line.ended && budget_.work() < end) {
        if (budget_.work() >= until) return Trial{};
        ASSIGN_OR_RETURN(Trial trial,
                         Advance(line, starts, std::min(end, until)));
        if (trial.result != Result::kUnknown) return trial;
        line.ended = trial.too_narrow;
      }
      credits[i] = line.ended ? 0 : end - budget_.work();
    }
  }
}

bool Search::Acts(Atom option) const {
  return option != space_.view(space_[option].id).idle;
}

absl::Status Search::Simplify(const StartIds& starts, Options& algorithm) {
  const auto acting = [&](const Options& options) {
    return std::ranges::count_if(options, [&](Atom o) { return Acts(o); });
  };
  const int64_t until = budget_.work() + kWorkToSimplify + budget_.work() / 8;
  // It must not lose a bound on the cost.
  const auto unbounded = [&](const Options& options) {
    return std::ranges::count(Costs(starts, options, Objective::kMoves),
                              std::optional<int64_t>());
  };
  const auto unbounded_at_first = unbounded(algorithm);
  for (ViewId view = 0; view < space_.views() && budget_.work() < until;
       ++view) {
    Family idle;
    bool acts = false;
    for (const Atom option : algorithm) {
      if (!Acts(option)) idle.push_back(option);
      acts |= Acts(option) && space_[option].id == view;
    }
    if (!acts) continue;
    idle.push_back(space_.view(view).idle);
    ASSIGN_OR_RETURN(Trial trial, Try(starts, idle, {algorithm},
                                      budget_.work() + kWorkToDropARule));
    if (trial.result == Result::kSat &&
        acting(trial.algorithm) < acting(algorithm) &&
        unbounded(trial.algorithm) <= unbounded_at_first) {
      algorithm = std::move(trial.algorithm);
    }
  }
  return absl::OkStatus();
}

std::vector<std::optional<int64_t>> Search::Costs(const StartIds& starts,
                                                  const Options& algorithm,
                                                  Objective objective) {
  const auto chosen = [&](Atom option) {
    return option == kTrue || std::ranges::binary_search(algorithm, option);
  };
  return Survey::Of(space_, AtomsOf(starts), chosen, objective, components_)
      .costs;
}

}  // namespace ringsynth::search::general
