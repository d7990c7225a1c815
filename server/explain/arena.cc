#include "server/explain/arena.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/step.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/size.h"
#include "server/explain/decisions.h"
#include "server/explain/fleet.h"

namespace ringsynth::explain {
namespace {

// In doubles, which cannot overflow and are exact far beyond the limit.
struct ClassSize {
  double decisions = 1;
  double outcomes = 1;  // Those in which nobody moves too.
};

ClassSize SizeOf(const Configuration& rep, Scheduler scheduler) {
  ClassSize size;
  for (const SharedView& view : SharedViewsOf(rep)) {
    double splits = 1;
    for (const SharedView::Holder holder : view.holders) {
      const double robots = rep.towers()[holder.tower].robots;
      if (!AllAct(scheduler)) {
        splits *= (robots + 1) * (view.disoriented ? (robots + 2) / 2 : 1);
      } else if (view.disoriented) {
        splits *= robots + 1;
      }
    }
    const auto moves = static_cast<double>(view.moves().size());
    size.decisions *= moves;
    size.outcomes *= 1 + (moves - 1) * splits;
  }
  return size;
}

}  // namespace

absl::StatusOr<Arena> Arena::Of(const Problem& problem, const StopCheck& stop) {
  const Ring ring = problem.ring;
  const int64_t classes = CountClasses(ring).value_or(INT64_MAX);
  if (classes > kMostClasses) {
    return OverLimit("the arena has ", DescribeClasses(ring),
                     "; the limit for an export is ",
                     FormatCount(kMostClasses));
  }
  Arena graph(problem);
  graph.first_decision_ = {static_cast<int>(classes)};
  double total = 0;
  const bool counted = ForEachClass(ring, [&](const ConfigClass& of) {
    const ClassSize size = SizeOf(of.rep(), problem.model.scheduler);
    total += size.outcomes * ring.robots;
    if (total > kMostSize || stop()) return false;
    graph.ids_.emplace(of.rep(), graph.classes());
    graph.reps_.push_back(of.rep());
    graph.first_decision_.push_back(graph.vertices() +
                                    static_cast<int>(size.decisions));
    return true;
  });
  if (counted) return graph;
  if (total <= kMostSize) return absl::CancelledError("cancelled");
  return OverLimit("the arena's decisions have more than ",
                   Counted(kMostSize / ring.robots, "outcome"),
                   ", the limit for an export with k = ", ring.robots);
}

std::vector<Arena::Edge> Arena::Outcomes(int of,
                                         const Decision& decision) const {
  std::vector<Edge> edges;
  ForEachOutcome(
      reps_[of], decision, problem_.model.scheduler,
      [&](const Outcome& outcome) {
        edges.push_back({ids_.at(ConfigClass::Of(outcome.next).rep()),
                         StepCost(problem_.objective, outcome)});
        return true;
      });
  if (edges.empty()) {
    return {{of, problem_.objective == Objective::kRounds ? 1 : 0}};
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

bool Arena::ForEachVertex(absl::FunctionRef<bool(const Vertex&)> visit) const {
  for (int of = 0; of < classes(); ++of) {
    Vertex vertex{of, reps_[of], nullptr};
    for (int to = first_decision_[of]; to < first_decision_[of + 1]; ++to) {
      vertex.edges.push_back({to, 0});
    }
    if (!visit(vertex)) return false;
  }
  int id = classes();
  for (int of = 0; of < classes(); ++of) {
    const auto step = [&](const Decision& decision) {
      return visit({id++, reps_[of], &decision, Outcomes(of, decision)})
                 ? Walk::kGoOn
                 : Walk::kStop;
    };
    const Decision stay = AllStay(reps_[of]);
    if (step(stay) == Walk::kStop ||
        !WalkDecisions(SharedViewsOf(reps_[of]), stay, step)) {
      return false;
    }
    RINGSYNTH_CHECK(id == first_decision_[of + 1]);
  }
  return true;
}

std::vector<Move> Arena::Vertex::Moves() const {
  if (decision == nullptr) return {};
  return Fleet(rep.ring(), rep.Positions()).MovesOf(*decision);
}

}  // namespace ringsynth::explain
