#include "server/engines/general/rulebook.h"

#include <numeric>
#include <set>

#include "common/base/digest.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "server/engines/general/rulebook_file.h"

namespace ringsynth {
namespace {

namespace general = search::general;

std::vector<Placement> ListedOn(const Problem& problem, int nodes) {
  std::vector<Placement> starts;
  std::set<Placement> names;
  for (Placement& start : problem.starts.Listed()) {
    start.gaps.back() += nodes - problem.ring.nodes;
    // A formation keeps its place on every ring, even where it meets another.
    if (names.insert(start.Name(problem.model.sensor.chirality)).second ||
        problem.any_start) {
      starts.push_back(std::move(start));
    }
  }
  return starts;
}

absl::StatusOr<std::vector<general::RingStarts>> StartsOn(
    const std::vector<Graph>& graphs, const Problem& problem) {
  const int robots = problem.ring.robots;
  const StartSet& starts = problem.starts;
  if (problem.any_start && !starts.listed())
    return general::ListFormations(robots, graphs, problem.model,
                                   starts.kind());
  if (problem.any_start && graphs.size() > 1) {
    return BadInput(
        "any start on several graphs takes a set of starts, such as "
        "tower-free, "
        "and no list");
  }
  std::vector<general::RingStarts> all;
  for (Model model = problem.model; const Graph& graph : graphs) {
    model.graph = graph;
    ASSIGN_OR_RETURN(std::vector<Placement> own,
                     starts.listed()
                         ? starts.On(graph).Listed()
                         : general::ListStarts({robots, graph.nodes()}, model,
                                               starts.kind()));
    all.push_back({graph.nodes(), std::move(own), graph});
    RETURN_IF_ERROR(general::AdmitStarts(all));
  }
  return all;
}

}  // namespace

absl::StatusOr<general::Instance> InstanceOf(const Problem& problem) {
  const int robots = problem.ring.robots;
  const std::vector<Graph> graphs = problem.Graphs();
  RETURN_IF_ERROR(general::AdmitSize(
      robots, graphs.empty() ? problem.most_nodes() : graphs.back().nodes(),
      problem.model));
  general::Instance instance{
      .model = problem.model,
      .robots = robots,
      .wanted = problem.any_start         ? general::Wanted::kSome
                : problem.starts.chosen() ? general::Wanted::kAll
                                          : general::Wanted::kMost,
      .objective = problem.objective};
  if (!graphs.empty()) {
    ASSIGN_OR_RETURN(instance.rings, StartsOn(graphs, problem));
    return instance;
  }
  std::vector<int> sizes(problem.most_nodes() - problem.ring.nodes + 1);
  std::iota(sizes.begin(), sizes.end(), problem.ring.nodes);
  const StartSet::Kind kind = problem.starts.kind();
  if (problem.model.in_paper() && problem.starts.chosen() &&
      StartSet::Filter::Of(kind).shape ==
          StartSet::Filter::Shape::kGatherable) {
    return BadInput(
        "a search by observation does not know which starts are gatherable; "
        "name others, such as aperiodic or rigid,tower-free");
  }
  const bool listed = kind == StartSet::Kind::kListed;
  if (problem.any_start && !listed) {
    ASSIGN_OR_RETURN(instance.rings, general::ListFormations(
                                         robots, sizes, problem.model, kind));
    return instance;
  }
  for (const int nodes : sizes) {
    ASSIGN_OR_RETURN(
        std::vector<Placement> starts,
        listed ? ListedOn(problem, nodes)
               : general::ListStarts({robots, nodes}, problem.model, kind));
    instance.rings.push_back({nodes, std::move(starts)});
  }
  return instance;
}

Rulebook::Rulebook(Problem problem, Findings findings)
    : Solution({std::move(problem), Engine::kGeneral}),
      findings_(std::move(findings)) {
  shortfall_.limit = std::string(findings_.cut_by.message());
  const Summary summary = SumUp();
  verdict_ = summary.verdict;
  shortfall_.undecided = summary.coverage.value().undecided;
  if (findings_.verdict != Solvability::kPossible) return;
  std::string rules;
  for (const auto& [seen, action] : findings_.rules) {
    absl::StrAppend(
        &rules, FormatObservation(seen, key_.problem.model), " ",
        FormatMove(action.move, key_.problem.model.graph, seen.place), " ",
        Letters({action.light}), "\n");
  }
  id_ = absl::StrCat(key_.Text(), "-t", Digest(rules));
}

std::vector<Placement> Rulebook::Names(absl::Span<const int> starts) const {
  std::vector<Placement> names;
  for (const int start : starts) names.push_back(findings_.starts[start].start);
  return names;
}

absl::Status Rulebook::HasAlgorithm() const {
  if (findings_.verdict == Solvability::kPossible) return absl::OkStatus();
  if (findings_.verdict == Solvability::kUndecided) {
    return OverLimit("it is undecided whether there is an algorithm: ",
                     shortfall_.limit);
  }
  return NoAlgorithm(
      absl::StrCat("does the task (", problem().model.Describe(), ")"),
      Names(findings_.blamed));
}

Summary Rulebook::SumUp() const {
  Summary summary{.blame = Names(findings_.blamed)};
  Summary::Coverage& coverage = summary.coverage.emplace();
  const bool impossible = findings_.verdict == Solvability::kImpossible;
  const Start* worst = nullptr;
  for (const Start& start : findings_.starts) {
    if (start.outlook == Outlook::kServed) {
      if (++coverage.share.served <= Summary::kMostInAList)
        coverage.served.push_back(start.start);
      if (worst == nullptr ||
          start.cost.value_or(kUnlimited) > worst->cost.value_or(kUnlimited)) {
        worst = &start;
      }
    } else if (!problem().any_start && !impossible) {
      coverage.Count(start.outlook);
      if (coverage.left_out.size() < Summary::kMostInAList) {
        coverage.left_out.push_back(
            {start.start, start.outlook, Names(start.rivals)});
      }
    }
  }
  Summary::Share& share = coverage.share;
  share.starts = std::ssize(findings_.starts);
  share.largest = findings_.largest || share.served == share.starts;
  if (worst == nullptr || problem().any_start) {
    summary.verdict = findings_.verdict;
  } else {
    summary.Judge(share, complete());
  }
  if (worst != nullptr && !IsPerpetual(problem().model.task)) {
    summary.worst_cost = worst->cost;
    summary.worst_start = worst->start;
  }
  return summary;
}

absl::StatusOr<Summary> Rulebook::Summarize(
    const StartSet& /*starts*/, const SolveOptions& /*options*/) const {
  return SumUp();
}

std::string Rulebook::Encode() const { return EncodeRulebook(*this); }

int64_t Rulebook::bytes() const {
  const size_t placement =
      sizeof(Placement) +
      problem().ring.robots * (sizeof(int) + sizeof(Colour));
  // The cache's key is a second copy of the listed starts.
  size_t bytes =
      sizeof(Rulebook) + 2 * problem().starts.Listed().size() * placement;
  for (const Start& start : findings_.starts)
    bytes += sizeof(Start) + placement + start.rivals.size() * sizeof(int);
  for (const ObservationRule& rule : findings_.rules)
    bytes += sizeof rule + rule.seen.sightings.size() * sizeof(Sighting);
  return static_cast<int64_t>(bytes);
}

Rulebook::Prospect Rulebook::From(const Placement& start) const {
  const bool chirality = problem().model.sensor.chirality;
  const Placement name = start.Name(chirality);
  const Start* found = nullptr;
  for (const Start& other : findings_.starts) {
    if (other.start.graph != name.graph ||
        !std::ranges::is_permutation(other.start.gaps, name.gaps) ||
        other.start.Name(chirality) != name) {
      continue;
    }
    // Two formations may meet on a ring, and only one of them be served.
    if (found == nullptr || other.outlook == Outlook::kServed) found = &other;
  }
  if (found == nullptr) return {};
  return {found->outlook, found->cost, Names(found->rivals)};
}

std::vector<Placement> Rulebook::ServedOn(int nodes, const Graph& graph) const {
  std::vector<Placement> names;
  for (const Start& start : findings_.starts) {
    if (start.IsServedOn(nodes, graph))
      names.push_back(start.start.Name(problem().model.sensor.chirality));
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace ringsynth
