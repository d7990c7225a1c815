#include "server/engines/async/builder.h"

#include <algorithm>
#include <bit>

namespace ringsynth::search::async {
namespace {

// Assumed: some view moves in each class.
constexpr Atom kSomeoneMoves = kFalse + 1;
// Assumed: no state has just this many groups about to move.
constexpr Atom Never(int groups) { return kSomeoneMoves + 1 + groups; }
constexpr Atom kFirstOption = Never(kMaxAsyncRobots) + 1;

// With its entries in the solver, as the arrays double.
constexpr int64_t kBytesOfAnAtom = 192;
constexpr int64_t kBytesOfAStanding = 192;
constexpr int kWorkOfAnArc = 3;
constexpr int kWorkOfTheAgenda = 8;
constexpr int64_t kClassesThatDoubleTheWorkLimit = 30'000;

// Most decisions are about classes far apart, and take long to make again.
constexpr RestartPolicy kRestartPolicy = {.conflicts_before_forgetting = 50'000,
                                          .jumps = false};

// In wasted moves. See Growth().
constexpr int64_t kPriceOfALook = 1000;
constexpr int64_t kPriceOfANewState = 25;
constexpr uint64_t kConflictsOfTheFirstPhase = 4000;

Turn FirstOf(uint32_t turns) {
  return StateSpace::TurnAt(std::countr_zero(turns));
}

}  // namespace

Builder::Builder(StateSpace& space, Budget& budget)
    : space_(space),
      catalog_(space.catalog()),
      budget_(budget),
      first_state_(kFirstOption + catalog_.option_count()),
      proof_(budget),
      solver_(*this, proof_, budget, kRestartPolicy),
      graph_(budget),
      queue_(catalog_),
      turns_(catalog_.option_count()),
      standings_(catalog_.size()) {
  budget.Hold(kBytesOfAnAtom * first_state_ +
              kBytesOfAStanding * catalog_.size());
  ReserveStates();
  for (ClassId id = kGatheredClass + 1; id < catalog_.size(); ++id) {
    for (int number = 0; number < space.turn_count(); ++number) {
      const Turn turn = StateSpace::TurnAt(number);
      turns_[catalog_.Sending(id, turn.robot, turn.backward)] |= 1U << number;
    }
    std::vector<Lit> clause = {No(kSomeoneMoves)};
    for (const OptionId option : catalog_.OptionsIn(id)) {
      clause.push_back(Yes(kFirstOption + option));
    }
    solver_.Add(clause, kUnproved);
  }
}

absl::StatusOr<Trial> Builder::Decide(absl::Span<const ClassId> starts,
                                      Effort effort, int64_t until) {
  std::vector<Atom> assumptions = {kSomeoneMoves};
  for (int groups = effort.most_groups; groups < space_.robots(); ++groups) {
    assumptions.push_back(Never(groups + 1));
  }
  for (const ClassId id : starts) {
    if (space_.IsLost(id)) return Trial{Result::kUnsat, {}, {id}};
    assumptions.push_back(OfState(id));
  }
  if (starts.empty()) return Trial{Result::kSat, catalog_.Favourites()};
  SetStarts(starts);
  // Every restart decides the classes again.
  const int64_t work_limit =
      effort.work_limit +
      effort.work_limit / kClassesThatDoubleTheWorkLimit * catalog_.size();
  Result result = Result::kUnknown;
  while (result == Result::kUnknown) {
    const int64_t end = std::min(until, last_progress_ + work_limit);
    if (budget_.work() > end) return Trial{.core = {starts[most_begun_]}};
    ASSIGN_OR_RETURN(result, solver_.Solve(assumptions, end));
  }
  if (result == Result::kSat) {
    return Trial{Result::kSat, Assigned()};
  }
  Trial no{Result::kUnsat};
  for (const Atom atom : solver_.core()) {
    if (atom >= first_state_) no.core.push_back(atom - first_state_);
  }
  // The clauses alone hold where no state is reached.
  RINGSYNTH_CHECK(!no.core.empty());
  std::ranges::sort(no.core, {},
                    [&](ClassId id) { return standings_[id].place; });
  return no;
}

void Builder::SetStarts(absl::Span<const ClassId> starts) {
  for (const ClassId id : starts_) standings_[id].place = kNoStart;
  starts_.assign(starts.begin(), starts.end());
  for (uint32_t i = 0; i < starts.size(); ++i) standings_[starts[i]].place = i;
  next_start_ = most_begun_ = 0;
  last_progress_ = budget_.work();
}

// Where no run goes, the favourites are a first guess for the next search.
Candidate Builder::Assigned() const {
  Candidate algorithm = catalog_.Favourites();
  for (ClassId id = 0; id < catalog_.size(); ++id) {
    if (standings_[id].states.empty()) continue;
    for (const OptionId option : catalog_.OptionsIn(id)) {
      algorithm[option] = kFirstOption + option == standings_[id].taken;
    }
  }
  return algorithm;
}

bool Builder::IsOption(Atom atom) const {
  return atom >= kFirstOption && atom < first_state_;
}

const Option& Builder::OptionOf(Atom atom) const {
  return catalog_.option(atom - kFirstOption);
}

bool Builder::IsUndecided(ClassId id) const {
  return id != kGatheredClass && standings_[id].taken == kFalse;
}

void Builder::ReserveStates() {
  budget_.Hold(kBytesOfAnAtom * (space_.size() - std::ssize(traits_)));
  traits_.resize(space_.size());
  solver_.Reserve(OfState(space_.size()));
}

// A run that reaches a class could have left out the looks whose moves are
// still pending, so any state of a lost class is doomed.
Builder::Traits Builder::TraitsOf(StateId id) {
  if (id >= traits_.size()) ReserveStates();
  if (traits_[id].known) return traits_[id];
  Traits traits{.known = true, .doomed = space_.IsLost(space_.ClassOf(id))};
  const Robots robots = space_.RobotsOf(id);
  for (size_t i = 0; i < robots.size(); ++i) {
    if (i > 0 && robots[i] == robots[i - 1]) continue;
    if (robots[i].pending == 0) {
      traits.looks |= 3U << 2 * i;
    } else {
      traits.moves |= (robots[i].pending < 0 ? 2U : 1U) << 2 * i;
    }
  }
  for (Turns left = traits.moves; left != 0 && !traits.doomed;
       left &= left - 1) {
    traits.doomed = TraitsOf(space_.Follow(id, FirstOf(left)).to).doomed;
  }
  return traits_[id] = traits;
}

bool Builder::OnTrue(Atom atom) {
  if (atom < kFirstOption) return true;
  followed_.push_back({atom, graph_.size()});
  return IsOption(atom) ? Take(atom) : Reach(atom - first_state_);
}

bool Builder::Take(Atom option) {
  const ClassId of = OptionOf(option).of;
  standings_[of].taken = option;
  for (const OptionId other : catalog_.OptionsIn(of)) {
    if (kFirstOption + other != option &&
        !solver_.Imply(No(kFirstOption + other), {option, kTrue})) {
      return false;
    }
  }
  return std::ranges::all_of(standings_[of].states,
                             [&](StateId id) { return Follow(id, option); });
}

bool Builder::Reach(StateId id) {
  Standing& standing = standings_[space_.ClassOf(id)];
  standing.states.push_back(id);
  return Follow(id, kTrue) &&
         (standing.taken == kFalse || Follow(id, standing.taken));
}

bool Builder::Follow(StateId from, Atom option) {
  const Traits here = TraitsOf(from);
  const Cause cause{OfState(from), option};
  for (Turns left = option == kTrue
                        ? here.moves
                        : here.looks & turns_[option - kFirstOption];
       left != 0; left &= left - 1) {
    budget_.Spend(kWorkOfAnArc);
    const StateId to = space_.Follow(from, FirstOf(left)).to;
    const Traits there = TraitsOf(to);
    const Atom never = Never(std::popcount(there.moves));
    const Lit next = there.doomed                ? Yes(kFalse)
                     : solver_.Holds(Yes(never)) ? No(never)
                                                 : Yes(OfState(to));
    if (!solver_.Imply(next, cause)) return false;
    const AcyclicGraph::Arc arc{from, to, option};
    if (!graph_.Push(arc)) return RejectCycle(arc);
    const ClassId of = space_.ClassOf(to);
    ++standings_[of].arcs_in;
    Schedule(of);
  }
  return true;
}

// Any state of the cycle would do. The oldest is the least likely to go away.
bool Builder::RejectCycle(AcyclicGraph::Arc closing) {
  std::vector<Lit> clause;
  Atom oldest = OfState(closing.from);
  for (const AcyclicGraph::Arc& arc : graph_.CycleThrough(closing)) {
    if (arc.label != kTrue) clause.push_back(No(arc.label));
    if (solver_.TimeOf(OfState(arc.from)) < solver_.TimeOf(oldest)) {
      oldest = OfState(arc.from);
    }
  }
  clause.push_back(No(oldest));
  return solver_.Reject(clause, kUnproved);
}

void Builder::Explain(Lit lit, Cause cause, std::vector<Lit>& clause) {
  clause.insert(clause.end(), {lit, No(cause.about), No(cause.detail)});
}

void Builder::OnBacktrack() {
  for (; !followed_.empty() && solver_.Open(followed_.back().atom);
       followed_.pop_back()) {
    const auto [atom, arcs] = followed_.back();
    for (; graph_.size() > arcs; graph_.Pop()) {
      --standings_[space_.ClassOf(graph_.top().to)].arcs_in;
    }
    if (!IsOption(atom)) {
      standings_[space_.ClassOf(atom - first_state_)].states.pop_back();
      continue;
    }
    const ClassId of = OptionOf(atom).of;
    standings_[of].taken = kFalse;
    next_start_ = std::min(next_start_, standings_[of].place);
    Schedule(of);
  }
}

void Builder::OnConflict(absl::Span<const Atom> involved) {
  ++conflicts_;
  for (const Atom atom : involved) {
    if (IsOption(atom)) queue_.NoteConflict(OptionOf(atom).of, conflicts_);
  }
}

void Builder::Schedule(ClassId id) {
  if (!IsUndecided(id) || standings_[id].arcs_in == 0) return;
  budget_.Spend(kWorkOfTheAgenda);
  queue_.Add(id, standings_[id].arcs_in);
}

// A start that runs reach only with no move pending can wait its turn, unless
// it has made trouble. That leaves room for the harder starts.
bool Builder::IsDue(ClassId id) const {
  const Standing& standing = standings_[id];
  return IsUndecided(id) && standing.arcs_in > 0 &&
         (standing.place == kNoStart || standing.states.size() > 1 ||
          queue_.HadConflict(id));
}

std::optional<Atom> Builder::Decide() {
  for (; !queue_.empty(); queue_.DropFirst()) {
    if (IsDue(queue_.first())) return CheapestOption(queue_.first());
  }
  for (; next_start_ < starts_.size(); ++next_start_) {
    if (!IsUndecided(starts_[next_start_])) continue;
    if (next_start_ > most_begun_) {
      most_begun_ = next_start_;
      last_progress_ = budget_.work();
    }
    return CheapestOption(starts_[next_start_]);
  }
  return std::nullopt;
}

// What the option would add to the runs from a state. A move that the robots
// have pending already gives the adversary nothing. Neither way to count suits
// every ring, so they take turns, each twice as long as the last.
int64_t Builder::Growth(StateId id, OptionId option) {
  budget_.Spend(1);
  Turns looks = traits_[id].looks & turns_[option];
  if (std::bit_width(conflicts_ / kConflictsOfTheFirstPhase) % 2 == 1) {
    return kPriceOfALook * std::popcount(looks);
  }
  int64_t price = 0;
  for (; looks != 0; looks &= looks - 1) {
    const StateId to = space_.Follow(id, FirstOf(looks)).to;
    if (to >= traits_.size() || !solver_.Holds(Yes(OfState(to)))) {
      price += kPriceOfANewState;
    }
  }
  return price;
}

Atom Builder::CheapestOption(ClassId id) {
  std::pair<int64_t, Atom> best = {INT64_MAX, kFalse};
  for (const OptionId option : catalog_.OptionsIn(id)) {
    if (!solver_.Open(kFirstOption + option)) continue;
    int64_t price = 0;
    for (const StateId state : standings_[id].states) {
      price += catalog_.option(option).regret + Growth(state, option);
    }
    best = std::min(best, {price, kFirstOption + option});
  }
  return best.second;
}

}  // namespace ringsynth::search::async
