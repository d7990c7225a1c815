#include "server/engines/general/instance.h"

#include <algorithm>
#include <set>

#include "common/base/units.h"
#include "common/model/classes.h"

namespace ringsynth::search::general {
namespace {

absl::Status AdmitSizes(int robots, absl::Span<const int> sizes,
                        const Model& model) {
  if (sizes.empty()) return BadInput("there is no ring");
  if (sizes.size() > 1 && !model.sensor.short_sighted()) {
    return BadInput(
        "robots that see the whole ring know its size, so one algorithm for "
        "several sizes needs a limited visibility");
  }
  if (model.graph.is_ring() &&
      std::ranges::adjacent_find(sizes, std::greater_equal()) != sizes.end())
    return BadInput("the sizes of the rings must ascend");
  for (const int nodes : sizes)
    RETURN_IF_ERROR(AdmitSize(robots, nodes, model));
  return absl::OkStatus();
}

absl::Status AdmitStart(Ring ring, int colours, const Placement& start) {
  RETURN_IF_ERROR((start.graph.is_ring()
                       ? Configuration::FromGaps(ring, start.gaps)
                       : Configuration::FromPositions(ring, start.nodes))
                      .status());
  if (!start.lights.empty() && (start.lights.size() != ring.robots ||
                                std::ranges::max(start.lights) >= colours)) {
    return BadInput("a start needs a light for each robot, and the model has ",
                    Counted(colours, "colour"));
  }
  return absl::OkStatus();
}

absl::Status TooManyStarts() {
  return OverLimit("synthesis takes up to ",
                   Counted(kMostListedStarts, "start"),
                   ", and there are more; list some of them");
}

// False after the last combination.
bool NextLights(std::vector<Colour>& lights, int colours) {
  for (Colour& light : lights) {
    if (++light < colours) return true;
    light = 0;
  }
  return false;
}

bool HasNothingToDo(Task task, const Placement& start, int nodes) {
  const std::vector<int> positions = start.Positions();
  const size_t occupied = std::set(positions.begin(), positions.end()).size();
  switch (task) {
    case Task::kGather:
      return occupied == 1;
    case Task::kExplore:
    case Task::kPerpetual:
      return occupied == nodes;
    case Task::kExclusivePerpetual:
      break;
  }
  return false;
}

Placement Stretched(Placement formation, int nodes) {
  formation.gaps.back() += nodes;
  return formation;
}

// From the corner of one lattice to that of another.
Placement Carried(Placement start, const Graph& to) {
  for (int& node : start.nodes)
    node = node / start.graph.columns() * to.columns() +
           node % start.graph.columns();
  start.graph = to;
  return start;
}

// The largest lattice that fits into all of several.
Graph CommonCorner(absl::Span<const Graph> graphs) {
  if (graphs.size() == 1) return graphs[0];
  return Graph::Lattice(Graph::Kind::kGrid,
                        std::ranges::min(graphs, {}, &Graph::rows).rows(),
                        std::ranges::min(graphs, {}, &Graph::columns).columns())
      .value_or(Graph());
}

int Spread(const Placement& start) {
  int sum = 0;
  for (const int a : start.nodes) {
    for (const int b : start.nodes) sum += start.graph.Distance(a, b);
  }
  return sum;
}

// On one graph, a placement of each class. On several, all placements in their
// common corner, since those may differ on a larger graph.
absl::StatusOr<std::vector<Placement>> Shapes(int robots,
                                              absl::Span<const Graph> graphs,
                                              Model model,
                                              StartSet::Kind kind) {
  model.graph = CommonCorner(graphs);
  const Graph& corner = model.graph;
  const Ring ring{robots, corner.nodes()};
  const bool tower_free = kind == StartSet::Kind::kAsManyAsPossible ||
                          StartSet::Filter::Of(kind).tower_free;
  if (graphs.size() == 1) return ListStarts(ring, model, kind);
  if (corner.is_ring() || (tower_free && robots > ring.nodes)) {
    return BadInput(
        "any start is sought in the rows and columns that all the graphs have, "
        "and those are too few; list the starts in place of asking for any");
  }
  std::vector<Placement> shapes = {{.graph = corner}};
  for (int robot = 0; robot < robots; ++robot) {
    for (Placement& shape : std::exchange(shapes, {})) {
      const int first = robot == 0 ? 0 : shape.nodes.back() + tower_free;
      shape.nodes.push_back(0);
      for (int node = first; node < ring.nodes; ++node) {
        shape.nodes.back() = node;
        shapes.push_back(shape);
      }
      if (shapes.size() > kMostListedStarts) return TooManyStarts();
    }
  }
  if (StartSet::Filter::Of(kind).shape == StartSet::Filter::Shape::kRigid) {
    std::erase_if(shapes, [&](const Placement& shape) {
      return !std::ranges::all_of(graphs, [&](const Graph& graph) {
        return IsRigid(graph, ConfigurationOf({robots, graph.nodes()},
                                              Carried(shape, graph)));
      });
    });
  }
  return shapes;
}

}  // namespace

absl::Status AdmitSize(int robots, int nodes, const Model& model) {
  const bool on_ring = model.graph.is_ring();
  RETURN_IF_ERROR(Ring::Of(robots, on_ring ? nodes : kMinNodes).status());
  RETURN_IF_ERROR(model.Check(robots));
  const int most = on_ring ? kMostNodes : kMostGraphNodes;
  if (robots <= kMostRobots && nodes <= most) return absl::OkStatus();
  return OverLimit("synthesis by observation takes up to ", kMostRobots,
                   " robots on up to ", most, " nodes, not ", robots, " on ",
                   nodes);
}

absl::Status AdmitStarts(absl::Span<const RingStarts> rings) {
  size_t count = 0;
  for (const RingStarts& ring : rings) count += ring.starts.size();
  return count > kMostListedStarts ? TooManyStarts() : absl::OkStatus();
}

absl::Status Admit(const Instance& instance, const Limits& limits) {
  std::vector<int> sizes;
  sizes.reserve(instance.rings.size());
  for (const RingStarts& ring : instance.rings) sizes.push_back(ring.nodes);
  RETURN_IF_ERROR(AdmitSizes(instance.robots, sizes, instance.model));
  if (instance.objective == Objective::kRounds &&
      instance.model.scheduler != Scheduler::kFsync) {
    return BadInput("only fsync has rounds to count");
  }
  RETURN_IF_ERROR(AdmitStarts(instance.rings));
  int64_t count = 0;
  for (const auto& [nodes, starts, graph] : instance.rings) {
    if (starts.empty()) {
      return Because(
          Reason::kNoStart,
          BadInput("the set of starts on ",
                   graph.is_ring() ? Counted(nodes, "node") : graph.Describe(),
                   " is empty, so there is nothing to synthesize"));
    }
    if (instance.wanted == Wanted::kSome &&
        starts.size() != instance.rings[0].starts.size()) {
      return BadInput("each formation needs a start on every ring");
    }
    count += std::ssize(starts);
    for (const Placement& start : starts) {
      RETURN_IF_ERROR(
          AdmitStart({instance.robots, nodes}, instance.model.colours, start));
    }
  }
  constexpr int kFewestBytesOfAStart = 256;
  return Budget(limits).Admit(count, count * kFewestBytesOfAStart);
}

absl::StatusOr<std::vector<Placement>> ListStarts(Ring ring, const Model& model,
                                                  StartSet::Kind kind) {
  RETURN_IF_ERROR(AdmitSize(ring.robots, ring.nodes, model));
  if (kind == StartSet::Kind::kAsManyAsPossible)
    kind = StartSet::Kind::kTowerFree;
  if (kind == StartSet::Kind::kListed) return BadInput("no start is listed");
  RETURN_IF_ERROR(CheckKindOn(model.graph, kind));
  const StartSet::Filter filter = StartSet::Filter::Of(kind);
  if (filter.shape == StartSet::Filter::Shape::kGatherable) {
    return BadInput(
        "which starts are gatherable is known in the paper's model only; name "
        "others, such as aperiodic or rigid,tower-free");
  }
  std::vector<Placement> starts;
  const StartSet set(kind);
  RETURN_IF_ERROR(ListClasses(
      ring, {filter.tower_free, model.sensor.chirality, model.graph},
      {.memory_bytes = kUnlimited}, [&](const Configuration& start) {
        if (IsIn(set, model.graph, start))
          starts.push_back(
              Placement::Of(ring, model.graph, start.Positions(), {}));
        return starts.size() > kMostListedStarts ? TooManyStarts()
                                                 : absl::OkStatus();
      }));
  return starts;
}

absl::StatusOr<std::vector<RingStarts>> ListFormations(
    int robots, absl::Span<const int> sizes, const Model& model,
    StartSet::Kind kind) {
  RETURN_IF_ERROR(AdmitSizes(robots, sizes, model));
  ASSIGN_OR_RETURN(std::vector<Placement> shapes,
                   ListStarts({robots, sizes[0]}, model, kind));
  std::ranges::stable_sort(shapes, std::greater(), [](const Placement& shape) {
    return std::ranges::max(shape.gaps);
  });
  std::vector<RingStarts> rings;
  for (const int nodes : sizes) rings.push_back({nodes});
  // Two formations are the same if they are on the largest ring.
  std::set<Placement> seen;
  for (Placement& shape : shapes) {
    const int widest = std::ranges::max(shape.gaps);
    for (int turn = 0; turn < robots; ++turn) {
      std::ranges::rotate(shape.gaps, shape.gaps.end() - 1);
      if (shape.gaps.back() != widest) continue;
      std::vector<Colour> lights(robots);
      do {
        if (std::ranges::max(lights) > 0) shape.lights = lights;
        const Placement largest = Stretched(shape, sizes.back() - sizes[0]);
        if (HasNothingToDo(model.task, largest, sizes.back())) break;
        if (!seen.insert(largest.Name(model.sensor.chirality)).second) continue;
        if (seen.size() * sizes.size() > kMostListedStarts)
          return TooManyStarts();
        for (RingStarts& ring : rings)
          ring.starts.push_back(Stretched(shape, ring.nodes - sizes[0]));
      } while (NextLights(lights, model.colours));
      shape.lights.clear();
    }
  }
  return rings;
}

absl::StatusOr<std::vector<RingStarts>> ListFormations(
    int robots, absl::Span<const Graph> graphs, const Model& model,
    StartSet::Kind kind) {
  ASSIGN_OR_RETURN(std::vector<Placement> shapes,
                   Shapes(robots, graphs, model, kind));
  std::ranges::stable_sort(shapes, {}, Spread);
  std::vector<RingStarts> all;
  for (const Graph& graph : graphs) all.push_back({graph.nodes(), {}, graph});
  std::set<std::vector<Placement>> seen;
  for (const Placement& shape : shapes) {
    if (HasNothingToDo(model.task, shape, graphs.back().nodes())) continue;
    std::vector<Colour> lights(robots);
    do {
      const Placement lit = Placement::Of({robots, shape.graph.nodes()},
                                          shape.graph, shape.nodes, lights);
      std::vector<Placement> names;
      for (const Graph& graph : graphs)
        names.push_back(Carried(lit, graph).Name(model.sensor.chirality));
      if (!seen.insert(std::move(names)).second) continue;
      if (seen.size() * graphs.size() > kMostListedStarts)
        return TooManyStarts();
      for (RingStarts& each : all)
        each.starts.push_back(Carried(lit, each.graph));
    } while (NextLights(lights, model.colours));
  }
  return all;
}

}  // namespace ringsynth::search::general
