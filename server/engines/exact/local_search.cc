#include "server/engines/exact/local_search.h"

#include <deque>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/tuple.h"
#include "server/engines/exact/decision_order.h"
#include "server/engines/exact/min_max.h"
#include "server/engines/exact/tight.h"

namespace ringsynth {

absl::StatusOr<Choice> LocalSearch::InClass(const ConfigClass& of) const {
  if (auto proved = ProvedChoice(problem_, of)) return *std::move(proved);
  if (!picks_.contains(of.rep())) RETURN_IF_ERROR(Search(of));
  const Pick pick = picks_.at(of.rep());
  if (pick.cost == kLostCost) return Choice::Lost(of.rep());
  return Choice{
      pick.cost,
      DecisionOrder(of, problem_.model.scheduler).At(pick.number).value()};
}

bool LocalSearch::MustSearch(const ConfigClass& of) const {
  return TightnessOf(problem_, of) == Tightness::kOpen &&
         !picks_.contains(of.rep());
}

absl::Status LocalSearch::Search(const ConfigClass& of) const {
  if (Picks picks = Descend(problem_, of, work_limit_, stop_); !picks.empty()) {
    picks_ = std::move(picks);
    return absl::OkStatus();
  }

  absl::node_hash_map<Configuration, uint32_t> numbers;
  std::deque<const Configuration*> found;
  const auto number = [&](const Configuration& rep) {
    const auto [entry, is_new] = numbers.try_emplace(rep, found.size());
    if (is_new) found.push_back(&entry->first);
    return entry->second;
  };
  number(of.rep());

  MinMaxGame game;
  Expansion expansion;
  int64_t work_left = work_limit_;
  for (uint32_t i = 0; i < found.size(); ++i) {
    if (i % 256 == 255 && stop_()) return absl::CancelledError("cancelled");
    if (!expansion.Fill(problem_, ConfigClass::Of(*found[i]), work_left)) {
      return OverLimit("the ", Name(of.symmetry()), " class ",
                       BriefTuple(of.rep().Gaps()),
                       " is undecided after the local search's limit of ",
                       Counted(work_limit_, "step"));
    }
    game.Add(i, expansion, expansion.Targets(number));
  }

  auto picks = std::move(game).Solve(stop_);
  if (!picks) return absl::CancelledError("cancelled");
  picks_.clear();
  while (!numbers.empty()) {
    // One at a time, so that no class is held twice.
    const auto entry = numbers.extract(*found.back());
    found.pop_back();
    picks_.emplace(entry.key(), (*picks)[entry.mapped()]);
  }
  return absl::OkStatus();
}

}  // namespace ringsynth
