#include "server/engines/async/frozen/catalog.h"

#include <algorithm>
#include <tuple>

#include "common/model/shared_views.h"
#include "common/model/step.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/size.h"

namespace ringsynth::search::async {

absl::StatusOr<Catalog> Catalog::Of(Ring ring, const ClassTable& ssync,
                                    Budget& budget) {
  Catalog catalog(ring);
  catalog.classes_.reserve(CountClasses(ring).value());
  ForEachClass(ring, [&](const ConfigClass& of) {
    catalog.classes_.push_back(of);
    catalog.ranks_.push_back(RankOf(of.rep()));
    return true;
  });
  budget.Hold(catalog.size() * BytesPerClass(ring));
  for (const ConfigClass& of : catalog.classes_) {
    ASSIGN_OR_RETURN(const Choice choice, ssync.InClass(of));
    catalog.least_.push_back(choice.cost);
  }
  for (ClassId id = 0; id < catalog.size(); ++id) {
    if (budget.limits().stop()) return budget.Check();
    catalog.AddOptions(id);
  }
  return catalog;
}

// With what the searches and the result keep for each class and option.
int64_t Catalog::BytesPerClass(Ring ring) {
  return int64_t{sizeof(ConfigClass)} + 128 + int64_t{112} * ring.robots;
}

ClassId Catalog::IdOf(const ConfigClass& of) const {
  return static_cast<ClassId>(
      std::ranges::lower_bound(ranks_, RankOf(of.rep())) - ranks_.begin());
}

int Catalog::Regret(ClassId id, const Decision& decision) const {
  int64_t worst = 0;
  const auto is_won = [&](const Outcome& outcome) {
    const std::optional<int64_t> rest =
        least_[IdOf(ConfigClass::Of(outcome.next))];
    if (rest) worst = std::max(worst, outcome.robots_moved + *rest);
    return rest.has_value();
  };
  if (!least_[id] ||
      !ForEachOutcome(At(id).rep(), decision, Scheduler::kSsync, is_won)) {
    return Option::kRuinous;
  }
  return static_cast<int>(worst - *least_[id]);
}

void Catalog::AddOptions(ClassId id) {
  struct Draft {
    Option option;
    Decision decision;
    int movers = 0;
  };
  const Configuration& rep = At(id).rep();
  std::vector<Draft> drafts;
  for (const SharedView& view : SharedViewsOf(At(id))) {
    for (const Move move : view.moves().subspan(1)) {
      if (rep.gathered()) break;
      Draft draft{{id, view.holders.front().tower, move},
                  Decision(rep.tower_count(), Move::kStay)};
      view.Set(move, draft.decision);
      draft.option.regret = Regret(id, draft.decision);
      for (const SharedView::Holder holder : view.holders) {
        draft.movers += rep.towers()[holder.tower].robots;
      }
      drafts.push_back(std::move(draft));
    }
  }
  // A lone mover cannot be left behind with a stale move.
  std::ranges::stable_sort(drafts, {}, [](const Draft& draft) {
    return std::pair(draft.option.regret, draft.movers);
  });

  for (int tower = 0; tower < rep.tower_count(); ++tower) {
    std::array<OptionId, 2> sending{};
    for (size_t i = 0; i < drafts.size(); ++i) {
      const Move move = drafts[i].decision[tower];
      const auto option = static_cast<OptionId>(options_.size() + i);
      if (move == Move::kForward || move == Move::kEither) sending[0] = option;
      if (move == Move::kBackward || move == Move::kEither) sending[1] = option;
    }
    sending_.insert(sending_.end(), rep.towers()[tower].robots, sending);
  }
  for (const Draft& draft : drafts) options_.push_back(draft.option);
  first_option_.push_back(static_cast<OptionId>(options_.size()));
}

Candidate Catalog::Favourites() const {
  Candidate candidate(option_count());
  for (ClassId id = kGatheredClass + 1; id < size(); ++id) {
    candidate[first_option_[id]] = least_[id].has_value();
  }
  return candidate;
}

Decision Catalog::DecisionIn(ClassId id, const Candidate& candidate) const {
  if (id == kGatheredClass) return {Move::kStay};
  Decision decision;
  int robot = 0;
  for (const Tower& tower : At(id).rep().towers()) {
    const bool forward = candidate[Sending(id, robot, false)];
    const bool backward = candidate[Sending(id, robot, true)];
    decision.push_back(forward && backward ? Move::kEither
                       : forward           ? Move::kForward
                       : backward          ? Move::kBackward
                                           : Move::kStay);
    robot += tower.robots;
  }
  return decision;
}

}  // namespace ringsynth::search::async
