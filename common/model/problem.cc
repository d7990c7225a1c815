#include "common/model/problem.h"

#include "common/base/digest.h"
#include "common/base/status.h"
#include "common/model/classes.h"
#include "common/model/names.h"

namespace ringsynth {
namespace {

absl::Status CheckRange(const Problem& problem) {
  if (problem.last_nodes <= problem.ring.nodes ||
      problem.last_nodes > kMaxNodes) {
    return BadInput("last_nodes is ", problem.last_nodes, "; it must be from ",
                    problem.ring.nodes, " to ", kMaxNodes, ", or 0");
  }
  if (problem.model.sensor.short_sighted()) return absl::OkStatus();
  return BadInput(
      "robots that see the whole ring know its size, so one algorithm for "
      "several sizes needs a limited visibility");
}

absl::Status CheckGraphs(const Problem& problem) {
  const Model& model = problem.model;
  for (const Graph& graph : problem.more_graphs) {
    if (!model.sensor.short_sighted()) {
      return BadInput(
          "robots that see the whole graph know which it is, so one algorithm "
          "for several graphs needs a limited visibility");
    }
    if (!graph.is_lattice() ||
        graph.patch(1).in_plane != model.patch().in_plane) {
      return BadInput(
          "one algorithm is for lines, or for grids and tori, not for both ",
          model.graph.Describe(), " and ", graph.Describe());
    }
  }
  return CheckKindOn(model.graph, problem.starts.kind());
}

std::string GraphsTag(const Problem& problem) {
  std::string names;
  for (const Graph& graph : problem.more_graphs) names += graph.Name() + " ";
  return problem.model.graph.Tag() +
         (names.empty() ? "" : "and" + Digest(names));
}

}  // namespace

absl::StatusOr<Problem> Problem::Of(Ring ring, const Model& model,
                                    Objective objective) {
  Problem problem{ring, model, objective};
  RETURN_IF_ERROR(problem.Check());
  return problem;
}

absl::Status Problem::Check() const {
  RETURN_IF_ERROR(model.Check(ring.robots));
  if (objective == Objective::kRounds && model.scheduler != Scheduler::kFsync) {
    return BadInput("objective is rounds, but scheduler ",
                    Name(model.scheduler),
                    " has no rounds; use objective moves or scheduler fsync");
  }
  if (!model.graph.is_ring()) return CheckGraphs(*this);
  return last_nodes == 0 ? absl::OkStatus() : CheckRange(*this);
}

std::vector<Graph> Problem::Graphs() const {
  if (model.graph.is_ring()) return {};
  std::vector<Graph> graphs = {model.graph};
  graphs.insert(graphs.end(), more_graphs.begin(), more_graphs.end());
  return graphs;
}

Problem Problem::On(int nodes, const Graph& graph) const {
  Problem one{{ring.robots, nodes}, model,    objective,
              starts.On(graph),     minimize, any_start};
  one.model.graph = graph;
  return one;
}

void Problem::List(std::vector<Placement> listed) {
  // Over a range of rings it matters which gap is the last.
  if (last_nodes == 0) {
    for (Placement& start : listed) start = start.Name(model.sensor.chirality);
  }
  starts = StartSet::OfNames(std::move(listed));
}

std::string Problem::Key() const {
  return absl::StrCat(
      "k", ring.robots, model.graph.is_ring() ? "-n" : "-",
      model.graph.is_ring() ? absl::StrCat(ring.nodes) : GraphsTag(*this),
      last_nodes == 0 ? "" : absl::StrCat("to", last_nodes), "-", model.Tag(),
      "-", Name(objective), starts.chosen() ? "-" : "", starts.Tag(),
      any_start ? "-any" : "", minimize ? "-least" : "");
}

Problem Problem::Synchronous() const {
  RINGSYNTH_CHECK(model.in_paper());
  if (model.scheduler != Scheduler::kAsync) return {ring, model, objective};
  return {ring, {Scheduler::kSsync}, objective};
}

}  // namespace ringsynth
