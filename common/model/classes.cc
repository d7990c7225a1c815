#include "common/model/classes.h"

#include <algorithm>
#include <map>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/placement.h"

namespace ringsynth {
namespace {

// Whether no rotation, and unless `chirality` no mirror image, reads smaller.
bool IsName(absl::Span<const int> gaps, bool chirality) {
  const int count = static_cast<int>(gaps.size());
  for (int step = 1; step >= (chirality ? 1 : -1); step -= 2) {
    for (int from = 0; from < count; ++from) {
      int at = from;
      int same = 0;
      for (; same < count && gaps[at] == gaps[same]; ++same) {
        at += step;
        at = at == count ? 0 : at < 0 ? count - 1 : at;
      }
      if (same < count && gaps[at] < gaps[same]) return false;
    }
  }
  return true;
}

// A class has at most 2k gap tuples.
double FewestClasses(Ring ring, int least_gap) {
  const double spare = ring.nodes - ring.robots * (least_gap + 1);
  if (spare < 0) return 0;
  double tuples = 1;
  for (int i = 1; i < ring.robots && tuples < 1e18; ++i) {
    tuples *= (spare + i) / i;
  }
  return std::min(tuples / (2 * ring.robots), 1e16);
}

class ClassLister {
 public:
  using Visitor = absl::FunctionRef<absl::Status(const Configuration&)>;

  ClassLister(Ring ring, bool chirality, Budget& budget, Visitor visit)
      : ring_(ring),
        chirality_(chirality),
        budget_(budget),
        visit_(visit),
        gaps_(ring.robots) {}

  // Fills in gaps_[index..], which sum to `rest`. No gap of a name is smaller
  // than its first.
  absl::Status Fill(int index, int rest, int least) {
    RETURN_IF_ERROR(budget_.Poll());
    const int later = ring_.robots - 1 - index;
    if (later == 0) {
      gaps_[index] = rest;
      if (!IsName(gaps_, chirality_)) return absl::OkStatus();
      return visit_(LayOut(ring_, gaps_));
    }
    for (int gap = least;; ++gap) {
      const int floor = index == 0 ? gap : least;
      if (rest - gap < int64_t{floor} * later) return absl::OkStatus();
      gaps_[index] = gap;
      RETURN_IF_ERROR(Fill(index + 1, rest - gap, floor));
    }
  }

 private:
  const Ring ring_;
  const bool chirality_;
  Budget& budget_;
  const Visitor visit_;
  std::vector<int> gaps_;
};

// Sets of nodes, or with towers multisets, for each symmetry.
double FewestClassesOn(const Graph& graph, int robots, bool tower_free) {
  const double spare = graph.nodes() - (tower_free ? robots : 1);
  if (spare < 0) return 0;
  double sets = 1;
  for (int i = 1; i <= robots && sets < 1e30; ++i) sets *= (spare + i) / i;
  const double symmetries = graph.kind() == Graph::Kind::kTorus
                                ? kTurns * graph.nodes()
                            : graph.is_lattice() ? kTurns
                                                 : kMaxSymmetries;
  return std::min(sets / symmetries, 1e16);
}

// Adds nodes in ascending order. The first nodes of a name are a name too, so
// any other beginning is given up.
absl::Status ListByNodes(
    Ring ring, const ClassOptions& options, Placement& start, Budget& budget,
    absl::FunctionRef<absl::Status(const Configuration&)> visit) {
  if (start.nodes.size() == ring.robots)
    return visit(ConfigurationOf(ring, start));
  const int later = ring.robots - 1 - static_cast<int>(start.nodes.size());
  for (int node = start.nodes.empty() ? 0
                                      : start.nodes.back() + options.tower_free;
       node < ring.nodes - (options.tower_free ? later : 0); ++node) {
    RETURN_IF_ERROR(budget.Poll());
    start.nodes.push_back(node);
    if (start.Name(options.chirality).nodes == start.nodes)
      RETURN_IF_ERROR(ListByNodes(ring, options, start, budget, visit));
    start.nodes.pop_back();
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ListClasses(
    Ring ring, const ClassOptions& options, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit) {
  constexpr int kFewestBytesInState = 32;
  const int least_gap = options.tower_free ? 0 : -1;
  const auto classes = static_cast<int64_t>(
      options.graph.is_ring()
          ? FewestClasses(ring, least_gap)
          : FewestClassesOn(options.graph, ring.robots, options.tower_free));
  Budget budget(limits);
  if (const absl::Status fits =
          budget.Admit(classes, classes * kFewestBytesInState);
      absl::IsResourceExhausted(fits)) {
    return OverLimit("there are at least ",
                     Counted(classes, "class", "classes"), ", so ",
                     fits.message());
  }
  if (Placement start{.graph = options.graph}; !options.graph.is_ring())
    return ListByNodes(ring, options, start, budget, visit);
  return ClassLister(ring, options.chirality, budget, visit)
      .Fill(0, ring.nodes - ring.robots, least_gap);
}

Configuration ConfigurationOf(Ring ring, const Placement& placement) {
  if (placement.graph.is_ring()) return LayOut(ring, placement.gaps);
  Towers towers;
  for (const int node : placement.nodes) towers.push_back({node, 1});
  return {ring, std::move(towers)};
}

absl::Status CheckKindOn(const Graph& graph, StartSet::Kind kind) {
  using Shape = StartSet::Filter::Shape;
  const Shape shape = StartSet::Filter::Of(kind).shape;
  if (graph.is_ring() || kind == StartSet::Kind::kAsManyAsPossible ||
      shape == Shape::kAny || shape == Shape::kRigid) {
    return absl::OkStatus();
  }
  return BadInput("the set of starts ", Name(kind),
                  " has a meaning on rings only; on other graphs there are "
                  "all, tower-free and rigid");
}

bool IsRigid(const Graph& graph, const Configuration& configuration) {
  // Two frames that give one image differ by a symmetry of the robots.
  const std::vector<int> nodes = configuration.Positions();
  std::map<std::vector<int>, Graph::Frame> images;
  for (const int anchor : nodes) {
    for (const Graph::Frame frame :
         graph.FramesAt(anchor, /*chirality=*/false)) {
      std::vector<int> image = nodes;
      for (int& node : image) node = graph.Map(frame, node);
      std::ranges::sort(image);
      const Graph::Frame first = images.emplace(image, frame).first->second;
      for (int node = 0; first != frame && node < graph.nodes(); ++node) {
        if (graph.Map(first, node) != graph.Map(frame, node)) return false;
      }
    }
  }
  return true;
}

bool IsIn(const StartSet& set, const Graph& graph,
          const Configuration& configuration) {
  if (graph.is_ring()) return set.Contains(configuration, /*gatherable=*/true);
  const auto [shape, tower_free] = StartSet::Filter::Of(set.kind());
  return (!tower_free ||
          configuration.tower_count() == configuration.ring().robots) &&
         (shape != StartSet::Filter::Shape::kRigid ||
          IsRigid(graph, configuration));
}

std::vector<int> ClassNameOf(const Configuration& configuration) {
  return Placement{configuration.Gaps()}.Name(/*chirality=*/false).gaps;
}

}  // namespace ringsynth
