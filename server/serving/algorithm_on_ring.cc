#include "server/serving/algorithm_on_ring.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "server/solution/strategy_algorithm.h"

namespace ringsynth {
namespace {

// Robots share a node only if they outnumber the nodes.
std::vector<Placement> Scatterings(Ring ring) {
  constexpr int kCount = 32;
  std::mt19937_64 random(static_cast<uint64_t>(ring.nodes));
  std::vector<int> nodes(std::max(ring.nodes, ring.robots));
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<Placement> all;
  while (all.size() < kCount) {
    std::vector<int> positions;
    // The standard does not fix the outcome of std::shuffle.
    for (int i = 0; i < ring.robots; ++i) {
      std::swap(nodes[i], nodes[i + random() % (nodes.size() - i)]);
      positions.push_back(nodes[i] % ring.nodes);
    }
    all.push_back(Placement::Of(ring, positions, {}));
  }
  // The narrower the widest gap, the more there is to watch.
  std::ranges::stable_sort(all, {}, [](const Placement& start) {
    return std::ranges::max(start.gaps);
  });
  return all;
}

// The last of the first `most` starts.
absl::StatusOr<std::optional<check::Start>> LastOf(ChosenStarts starts,
                                                   int most) {
  std::optional<check::Start> last;
  const absl::Status status =
      starts.ForEach(/*costs=*/false, [&](const check::Start& start) {
        last = start;
        return --most > 0 ? absl::OkStatus() : absl::CancelledError("enough");
      });
  if (!IsUndecided(status)) RETURN_IF_ERROR(status);
  return last;
}

}  // namespace

absl::Status AlgorithmOnRing::Prepare() {
  if (problem_.model.in_paper()) {
    optimal_.emplace(sources_, problem_.Synchronous(), subject_.may_solve,
                     limits_.stop);
  }
  if (subject_.file != nullptr) {
    algorithm_ = subject_.file->On(problem_.ring);
    return absl::OkStatus();
  }
  Problem served = subject_.served;
  if (served.last_nodes == 0) served.ring = problem_.ring;
  strategy_.emplace(sources_, served, subject_.may_solve, limits_.stop);
  ASSIGN_OR_RETURN(strategy_id_, Pinned(strategy_->Id(), subject_.pinned_id));
  if (const Rulebook* book = strategy_->rulebook()) {
    algorithm_ = std::make_shared<synth::general::RuleTable>(book->algorithm());
    served_starts_ = book->ServedOn(problem_.ring.nodes);
  } else {
    algorithm_ = std::make_shared<StrategyAlgorithm>(problem_.ring, *strategy_);
  }
  return absl::OkStatus();
}

bool AlgorithmOnRing::partial() const {
  return strategy_ && strategy_->solution() != nullptr &&
         !strategy_->solution()->complete();
}

ChosenStarts AlgorithmOnRing::Starts(const StartChoice& choice) const {
  ChosenStarts::Knowledge knowledge{subject_.file, nullptr,
                                    optimal_ ? &*optimal_ : nullptr};
  if (strategy_ && strategy_->rulebook() != nullptr) {
    knowledge.served = &served_starts_;
  } else if (strategy_ && (EngineOf(strategy_->problem()) != Engine::kGame ||
                           choice.only_claimed)) {
    knowledge.searched = &*strategy_;
  }
  return {problem_, choice, knowledge, limits_};
}

absl::StatusOr<Run> AlgorithmOnRing::SampleStart() const {
  // Names ascend from towers to spread-out robots, so later ones show more.
  constexpr int kMostListed = 1'000;
  const Ring ring = problem_.ring;
  const StartChoice scattered{StartSet::Kind::kListed, Scatterings(ring),
                              /*only_claimed=*/true};
  const StartChoice claimed{.only_claimed = true};
  ASSIGN_OR_RETURN(auto start, LastOf(Starts(scattered), 1));
  if (!start) {
    ASSIGN_OR_RETURN(start, LastOf(Starts(claimed), kMostListed));
  }
  if (!start) start = {LayOut(ring, scattered.listed[0].gaps)};
  return Run::From(ring, problem_.model, start->configuration.Positions(),
                   start->lights);
}

}  // namespace ringsynth
