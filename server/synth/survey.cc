#include "server/synth/survey.h"

#include <algorithm>

namespace ringsynth::synth {
namespace {

// Tarjan's algorithm. A component closes after all that it leads to.
class Surveyor {
 public:
  Surveyor(StateSpace& space, const Candidate& candidate, Demand demand,
           Budget& budget)
      : space_(space),
        candidate_(candidate),
        demand_(demand),
        budget_(budget),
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
  static constexpr uint32_t kGathers = UINT32_MAX - 2;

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
    const bool fails = space_.IsLost(id) || IsDeadlock(id);
    path_.push_back({id, marks_[id], fails ? space_.turn_count() : 0, fails});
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
      marks_[id] = root.fails ? kFails : kGathers;
      if (root.fails) survey_.failing.push_back(id);
    }
    open_.resize(root.low);
  }

  StateSpace& space_;
  const Candidate& candidate_;
  const Demand demand_;
  Budget& budget_;
  std::vector<uint32_t> marks_;
  std::vector<StateId> open_;
  std::vector<Visit> path_;
  uint64_t steps_ = 0;
  Survey survey_;
};

}  // namespace

absl::StatusOr<Survey> Survey::Of(StateSpace& space, const Candidate& candidate,
                                  absl::Span<const ClassId> starts,
                                  Demand demand, Budget& budget) {
  Surveyor surveyor(space, candidate, demand, budget);
  for (const ClassId start : starts) RETURN_IF_ERROR(surveyor.Explore(start));
  return std::move(surveyor).Take();
}

}  // namespace ringsynth::synth
