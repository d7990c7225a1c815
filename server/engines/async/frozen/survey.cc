#include "server/engines/async/frozen/survey.h"

#include <algorithm>

namespace ringsynth::search::async {
namespace {

constexpr size_t kStatesOfAFirstLook = 256;
// Clearing an array of marks is this much quicker than following edges.
constexpr int kMarksInAUnitOfWork = 256;

// Tarjan's algorithm. A component closes after all that it leads to.
class Surveyor {
 public:
  Surveyor(StateSpace& space, const Candidate& candidate, Demand demand,
           Budget& budget, Knowledge known)
      : space_(space),
        candidate_(candidate),
        demand_(demand),
        budget_(budget),
        known_(known),
        marks_(space.size(), kUnseen) {}

  absl::Status Explore(StateId start) {
    if (marks_[start] == kUnseen) Open(start);
    while (!path_.empty()) {
      if (++steps_ % 4096 == 0) RETURN_IF_ERROR(budget_.Check());
      Visit& visit = path_.back();
      if (visit.next_turn == space_.turn_count()) {
        Leave();
        continue;
      }
      const Turn turn = StateSpace::TurnAt(visit.next_turn++);
      if (!space_.Allows(candidate_, visit.id, turn)) continue;
      const StateId to = space_.Follow(visit.id, turn).to;
      if (to >= marks_.size()) marks_.resize(space_.size(), kUnseen);
      if (marks_[to] == kUnseen) {
        Open(to);
      } else {
        visit.low = std::min(visit.low, marks_[to]);
        visit.fails |= marks_[to] == kFails;
      }
    }
    return absl::OkStatus();
  }

  Survey Take() && { return std::move(survey_); }

 private:
  // A mark is one of these, or the state's place in `open_`.
  static constexpr uint32_t kUnseen = UINT32_MAX;
  static constexpr uint32_t kFails = UINT32_MAX - 1;
  static constexpr uint32_t kPasses = UINT32_MAX - 2;

  struct Visit {
    StateId id;
    uint32_t low;
    int next_turn;
    bool fails;
  };

  bool IsDeadlock(StateId id) const {
    return space_.IsClean(id) && id != kGatheredClass &&
           std::ranges::none_of(
               space_.catalog().OptionsIn(id),
               [&](OptionId option) { return candidate_[option]; });
  }

  void Open(StateId id) {
    budget_.Spend(space_.robots());
    marks_[id] = static_cast<uint32_t>(open_.size());
    open_.push_back(id);
    survey_.reached.push_back(id);
    const Known known = known_(id);
    const bool fails =
        known == Known::kFails || space_.IsLost(id) || IsDeadlock(id);
    const bool ends = fails || known == Known::kMeetsDemand;
    path_.push_back({id, marks_[id], ends ? space_.turn_count() : 0, fails});
  }

  void Leave() {
    Visit done = path_.back();
    path_.pop_back();
    if (done.low == marks_[done.id]) Close(done);
    if (path_.empty()) return;
    path_.back().low = std::min(path_.back().low, done.low);
    path_.back().fails |= done.fails;
  }

  // Every turn changes the number of pending moves, so no state is its own
  // successor.
  void Close(Visit& root) {
    const auto members = absl::MakeConstSpan(open_).subspan(root.low);
    if (members.size() > 1) {
      Component component(space_, candidate_, {members.begin(), members.end()},
                          budget_);
      const bool fair_only = demand_ == Demand::kGathering;
      if (!fair_only || component.IsFair()) {
        root.fails = true;
        std::ranges::move(component.ShortCycles(fair_only),
                          std::back_inserter(survey_.cycles));
      }
    }
    for (const StateId id : members) {
      marks_[id] = root.fails ? kFails : kPasses;
      if (root.fails) survey_.failing.push_back(id);
    }
    open_.resize(root.low);
  }

  StateSpace& space_;
  const Candidate& candidate_;
  const Demand demand_;
  Budget& budget_;
  const Knowledge known_;
  std::vector<uint32_t> marks_;
  std::vector<StateId> open_;
  std::vector<Visit> path_;
  uint64_t steps_ = 0;
  Survey survey_;
};

absl::StatusOr<Survey> SurveyUpTo(Knowledge known, StateSpace& space,
                                  const Candidate& candidate,
                                  absl::Span<const ClassId> starts,
                                  Demand demand, Budget& budget) {
  Surveyor surveyor(space, candidate, demand, budget, known);
  for (const ClassId start : starts) RETURN_IF_ERROR(surveyor.Explore(start));
  return std::move(surveyor).Take();
}

}  // namespace

absl::StatusOr<Survey> Survey::Of(StateSpace& space, const Candidate& candidate,
                                  absl::Span<const ClassId> starts,
                                  Demand demand, Budget& budget) {
  return SurveyUpTo(NothingKnown, space, candidate, starts, demand, budget);
}

absl::StatusOr<Survey> Survey::Nearest(StateSpace& space,
                                       const Candidate& candidate,
                                       absl::Span<const ClassId> starts,
                                       Demand demand, Budget& budget,
                                       Knowledge known) {
  // Breadth first. The states before `head` are in sight.
  std::vector<StateId> queue;
  absl::flat_hash_map<StateId, size_t> places;
  size_t head = 0;
  const auto meet = [&](StateId id) {
    if (known(id) == Known::kNothing && !space.IsLost(id) &&
        places.try_emplace(id, queue.size()).second) {
      queue.push_back(id);
    }
  };
  const auto within_sight = [&](StateId id) {
    const auto place = places.find(id);
    if (place == places.end()) return known(id);
    return place->second < head ? Known::kNothing : Known::kMeetsDemand;
  };
  for (const ClassId start : starts) meet(start);
  for (size_t sight = queue.size() + kStatesOfAFirstLook;; sight *= 2) {
    for (; head < std::min(sight, queue.size()); ++head) {
      RETURN_IF_ERROR(budget.Poll());
      const StateId from = queue[head];
      space.ForEachTurn(candidate, from,
                        [&](Turn /*turn*/, StateId to) { meet(to); });
    }
    budget.Spend(space.size() / kMarksInAUnitOfWork);
    ASSIGN_OR_RETURN(Survey survey, SurveyUpTo(within_sight, space, candidate,
                                               starts, demand, budget));
    if (!survey.failing.empty() || head == queue.size()) return survey;
  }
}

}  // namespace ringsynth::search::async
