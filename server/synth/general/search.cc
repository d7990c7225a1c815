#include "server/synth/general/search.h"

#include <algorithm>

namespace ringsynth::synth::general {
namespace {

// None of these depends on a limit, so a search that ends within its limits
// ends the same way within any.
constexpr int64_t kWorkOfAFirstTry = 200'000;
constexpr int64_t kWorkToSimplify = 20'000'000;
constexpr int64_t kWorkToDropARule = 200'000;

}  // namespace

Search::Search(const Question& question, Budget& budget)
    : budget_(budget),
      space_(question.model, question.robots, budget),
      lemmas_(space_, budget),
      runs_(space_, lemmas_, budget),
      referee_(space_, lemmas_, budget),
      components_(space_, budget) {
  std::vector<std::vector<State>> starts;
  for (const auto& [nodes, placements] : question.rings) {
    const size_t first = question.wanted == Wanted::kSome ? 0 : starts.size();
    starts.resize(first + placements.size());
    for (size_t i = 0; i < placements.size(); ++i)
      starts[first + i].push_back(State::Of(nodes, placements[i]));
  }
  for (std::vector<State>& states : starts)
    starts_.push_back(space_.AddStart(std::move(states)));
}

std::vector<Atom> Search::AtomsOf(const Starts& starts) const {
  std::vector<Atom> atoms;
  for (const auto start : starts) atoms.push_back(starts_[start]);
  return atoms;
}

// The narrowest first. The last is no restriction.
std::vector<Search::Family> Search::Families() const {
  switch (space_.model().scheduler) {
    case Scheduler::kFsync:
    case Scheduler::kRoundRobin:
      return {{}};  // Every run is fair, and every turn changes the state.
    case Scheduler::kSsync:
    case Scheduler::kAsync:
    case Scheduler::kSequential:
      break;
  }
  return {{runs_.acyclic(), runs_.one_view()}, {runs_.acyclic()}, {}};
}

absl::StatusOr<Finding> Search::Try(const Starts& starts, const Family& family,
                                    int64_t until, bool* restricted) {
  const std::vector<Atom> atoms = AtomsOf(starts);
  std::vector<Atom> assumptions = family;
  assumptions.insert(assumptions.end(), atoms.begin(), atoms.end());
  ASSIGN_OR_RETURN(const Solver::Result result,
                   runs_.Solve(assumptions, until));
  RETURN_IF_ERROR(budget_.Admit(space_.states(), 0));
  const Solver& solver = runs_.solver();
  switch (result) {
    case Solver::Result::kOpen:
      return Finding{};
    case Solver::Result::kSatisfiable:
      return Finding{Finding::Kind::kYes,
                     Survey::Of(
                         space_, atoms,
                         [&](Atom option) { return solver.Holds(Yes(option)); },
                         Objective::kMoves, components_)
                         .options};
    case Solver::Result::kUnsatisfiable:
      break;
  }
  absl::flat_hash_set<Atom> used(solver.blamed().begin(),
                                 solver.blamed().end());
  Finding no{Finding::Kind::kNo};
  for (const auto start : starts) {
    if (used.erase(starts_[start]) > 0) no.blamed.push_back(start);
  }
  if (restricted != nullptr) *restricted = !used.empty();
  return no;
}

absl::StatusOr<Finding> Search::Decide(const Starts& starts,
                                       const Options& near, int64_t until) {
  struct Line {
    Family family;
    Options preferred;
    bool refuted = false;
  };
  std::vector<Line> lines;
  for (Family& family : Families()) lines.push_back({std::move(family), near});
  for (int64_t share = kWorkOfAFirstTry;; share += share / 2) {
    for (Line& line : lines) {
      if (line.refuted) continue;
      if (budget_.work() >= until) return Finding{};
      runs_.Prefer(line.preferred);
      ASSIGN_OR_RETURN(
          Finding finding,
          Try(starts, line.family, std::min(until, budget_.work() + share),
              &line.refuted));
      if (finding.kind != Finding::Kind::kOpen && !line.refuted) return finding;
      line.preferred = runs_.Preferred();
    }
  }
}

bool Search::Acts(Atom option) const {
  return option != space_.view(space_[option].id).idle;
}

absl::Status Search::Simplify(const Starts& starts, Options& algorithm) {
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
    runs_.Prefer(algorithm);
    ASSIGN_OR_RETURN(Finding finding,
                     Try(starts, idle, budget_.work() + kWorkToDropARule));
    if (finding.kind == Finding::Kind::kYes &&
        acting(finding.algorithm) < acting(algorithm) &&
        unbounded(finding.algorithm) <= unbounded_at_first) {
      algorithm = std::move(finding.algorithm);
    }
  }
  return absl::OkStatus();
}

absl::Status Search::Confirm(const Starts& starts) {
  return referee_.Confirm(AtomsOf(starts));
}

std::vector<std::optional<int64_t>> Search::Costs(const Starts& starts,
                                                  const Options& algorithm,
                                                  Objective objective) {
  const auto chosen = [&](Atom option) {
    return option == kTrue || std::ranges::binary_search(algorithm, option);
  };
  return Survey::Of(space_, AtomsOf(starts), chosen, objective, components_)
      .costs;
}

}  // namespace ringsynth::synth::general
