#include "server/serving/algorithm_on_ring.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "common/model/classes.h"

namespace ringsynth {
namespace {

// Robots share a node only if they outnumber the nodes.
std::vector<Placement> Scatterings(Ring ring, const Graph& graph) {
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
    all.push_back(Placement::Of(ring, graph, positions, {}));
  }
  if (!graph.is_ring()) return all;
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

AlgorithmOnRing::AlgorithmOnRing(const Sources& sources, Question question,
                                 const Problem& problem, bool may_solve,
                                 const Limits& limits)
    : sources_(sources),
      question_(std::move(question)),
      problem_(problem),
      asker_{may_solve, limits.stop},
      limits_(limits) {
  if (!question_.problem.several())
    question_.problem =
        question_.problem.On(problem.ring.nodes, problem.model.graph);
}

absl::Status AlgorithmOnRing::Prepare() {
  if (problem_.model.in_paper())
    optimal_.emplace(sources_, problem_.Synchronous(), asker_);
  // Its obstacle is no error here: a start that is lost gets a counterexample.
  ASSIGN_OR_RETURN(const Resolution resolution, Resolve(question_));
  ASSIGN_OR_RETURN(strategy_, ServedStrategy::ForQueries(sources_, question_,
                                                         resolution, asker_));
  algorithm_ = strategy().On(problem_.ring);
  if (const ObservationTable* table = strategy().observations())
    served_starts_ = table->ServedOn(problem_.ring.nodes, problem_.model.graph);
  return absl::OkStatus();
}

ChosenStarts AlgorithmOnRing::Starts(const StartChoice& choice) const {
  ChosenStarts::Knowledge knowledge{strategy().file(), nullptr,
                                    optimal_ ? &*optimal_ : nullptr};
  const ClassTable* const table = strategy().classes();
  if (strategy().observations() != nullptr) {
    knowledge.served = &served_starts_;
  } else if (table != nullptr &&
             (choice.only_claimed ||
              table->costs() != ClassTable::Costs::kLeast)) {
    knowledge.searched = table;
  }
  return {problem_, choice, knowledge, limits_};
}

absl::StatusOr<Run> AlgorithmOnRing::SampleStart() const {
  // Names ascend from towers to spread-out robots, so later ones show more.
  constexpr int kMostListed = 1'000;
  const Ring ring = problem_.ring;
  const std::vector<Placement> scatterings =
      Scatterings(ring, problem_.model.graph);
  StartChoice scattered{StartSet::Kind::kListed, scatterings,
                        /*only_claimed=*/true};
  StartChoice claimed{.only_claimed = true};
  // A strategy that was not made for the starts claims others too.
  if (const StartSet& asked = question_.problem.starts;
      asked != strategy().key().problem.starts) {
    std::erase_if(scattered.listed, [&](const Placement& start) {
      return !asked.Contains(ConfigClass::Of(LayOut(ring, start.gaps)).rep(),
                             /*gatherable=*/true);
    });
    claimed = {asked.kind(), asked.Listed(), /*only_claimed=*/asked.named()};
  }
  ASSIGN_OR_RETURN(auto start, LastOf(Starts(scattered), 1));
  if (!start) {
    ASSIGN_OR_RETURN(start, LastOf(Starts(claimed), kMostListed));
  }
  if (!start) start = {ConfigurationOf(ring, scatterings[0])};
  return Run::From(ring, problem_.model, start->configuration.Positions(),
                   start->lights);
}

}  // namespace ringsynth
