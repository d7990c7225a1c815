#include "server/proof/sample_runs.h"

#include <algorithm>

namespace ringsynth::proof {
namespace {

constexpr size_t kMostStatesFromOneStart = 5'000;
constexpr size_t kStatesForEachCell = 300;
constexpr size_t kMostSampleStates = 300'000;

}  // namespace

void SampleRuns::Add(State state) {
  if (!seen_.insert({state.gaps, state.ways}).second) return;
  partition_.AddSample(state.gaps);
  states_.push_back(std::move(state));
}

bool SampleRuns::Follow(const Vector& start) {
  const size_t first = states_.size();
  const auto cell_of = [&](const Vector& gaps) -> const Partition::Leaf& {
    return partition_[partition_.Locate(gaps).cell];
  };
  Add({start, cell_of(start).cell.moves, static_cast<int>(first)});
  for (size_t next = first; next < states_.size() &&
                            states_.size() < first + kMostStatesFromOneStart;
       ++next) {
    const State state = states_[next];
    const Partition::Leaf& leaf = cell_of(state.gaps);
    const std::vector<Step> steps =
        StepsFrom(leaf.cell, state.ways, scheduler_);
    if (leaf.unclear || Breaks(claim_, leaf.cell, steps)) continue;
    for (const Step& step : steps) {
      const Vector gaps = Plus(state.gaps, step.shift);
      const auto [cell, reading] = partition_.Locate(gaps);
      Add({reading.Of(gaps), step.WaysIn(partition_[cell].cell, reading),
           state.start});
    }
  }
  return states_.size() > first;
}

absl::Status SampleRuns::FollowStarts(Budget& budget) {
  const size_t enough =
      std::min(kStatesForEachCell * partition_.size(), kMostSampleStates);
  bool more = true;
  for (size_t sample = 0; more; ++sample) {
    more = false;
    for (int cell = 0; cell < partition_.size() && states_.size() < enough;
         ++cell) {
      const Partition::Leaf& leaf = partition_[cell];
      if (!leaf.start || sample >= leaf.samples.size()) continue;
      more = true;
      Follow(Vector(leaf.samples[sample]));
      RETURN_IF_ERROR(budget.Admit(0, partition_.bytes()));
    }
  }
  const int64_t bytes_each = 6 * sizeof(State);
  budget.Hold(std::ssize(states_) * bytes_each);
  return budget.Check();
}

absl::StatusOr<SampleRuns::Visits> SampleRuns::Locate(Budget& budget) const {
  Visits visits;
  for (int i = 0; i < states_.size(); ++i) {
    RETURN_IF_ERROR(budget.Poll());
    visits[{partition_.Locate(states_[i].gaps).cell, states_[i].ways}]
        .push_back(i);
  }
  return visits;
}

}  // namespace ringsynth::proof
