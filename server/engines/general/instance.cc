#include "server/engines/general/instance.h"

#include <algorithm>
#include <set>

#include "common/base/units.h"
#include "common/model/classes.h"

namespace ringsynth::search::general {
namespace {

absl::Status AdmitRing(int robots, int nodes, const Model& model) {
  RETURN_IF_ERROR(Ring::Of(robots, nodes).status());
  RETURN_IF_ERROR(model.Check(robots));
  if (robots <= kMostRobots && nodes <= kMostNodes) return absl::OkStatus();
  return OverLimit("synthesis for this model takes up to ", kMostRobots,
                   " robots on up to ", kMostNodes, " nodes, not ", robots,
                   " on ", nodes);
}

absl::Status AdmitSizes(int robots, absl::Span<const int> sizes,
                        const Model& model) {
  if (sizes.empty()) return BadInput("there is no ring");
  if (sizes.size() > 1 && !model.sensor.short_sighted()) {
    return BadInput(
        "robots that see the whole ring know its size, so one algorithm for "
        "several sizes needs a limited visibility");
  }
  if (std::ranges::adjacent_find(sizes, std::greater_equal()) != sizes.end())
    return BadInput("the sizes of the rings must ascend");
  for (const int nodes : sizes)
    RETURN_IF_ERROR(AdmitRing(robots, nodes, model));
  return absl::OkStatus();
}

absl::Status AdmitStart(Ring ring, int colours, const Placement& start) {
  RETURN_IF_ERROR(Configuration::FromGaps(ring, start.gaps).status());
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

bool HasNothingToDo(Task task, const Placement& start) {
  switch (task) {
    case Task::kGather:
      return std::ranges::count(start.gaps, -1) + 1 == std::ssize(start.gaps);
    case Task::kExplore:
    case Task::kPerpetual:
      return std::ranges::max(start.gaps) <= 0;
    case Task::kExclusivePerpetual:
      break;
  }
  return false;
}

Placement Stretched(Placement formation, int nodes) {
  formation.gaps.back() += nodes;
  return formation;
}

}  // namespace

absl::Status Admit(const Instance& instance, const Limits& limits) {
  std::vector<int> sizes;
  sizes.reserve(instance.rings.size());
  for (const RingStarts& ring : instance.rings) sizes.push_back(ring.nodes);
  RETURN_IF_ERROR(AdmitSizes(instance.robots, sizes, instance.model));
  if (instance.objective == Objective::kRounds &&
      instance.model.scheduler != Scheduler::kFsync) {
    return BadInput("only fsync has rounds to count");
  }
  int64_t count = 0;
  for (const auto& [nodes, starts] : instance.rings) {
    if (starts.empty()) {
      return Because(
          Reason::kNoStart,
          BadInput("the set of starts on ", nodes,
                   " nodes is empty, so there is nothing to synthesize"));
    }
    if (instance.wanted == Wanted::kSome &&
        starts.size() != instance.rings[0].starts.size()) {
      return BadInput("each formation needs a start on every ring");
    }
    count += std::ssize(starts);
    if (count > kMostListedStarts) return TooManyStarts();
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
  RETURN_IF_ERROR(AdmitRing(ring.robots, ring.nodes, model));
  if (kind == StartSet::Kind::kAsManyAsPossible)
    kind = StartSet::Kind::kTowerFree;
  if (kind == StartSet::Kind::kListed) return BadInput("no start is listed");
  const StartSet::Filter filter = StartSet::Filter::Of(kind);
  if (filter.shape == StartSet::Filter::Shape::kGatherable) {
    return BadInput(
        "which starts are gatherable is known in the paper's model only; name "
        "others, such as aperiodic or rigid,tower-free");
  }
  std::vector<Placement> starts;
  const StartSet set(kind);
  RETURN_IF_ERROR(ListClasses(
      ring, {filter.tower_free, model.sensor.chirality},
      {.memory_bytes = kUnlimited}, [&](const Configuration& start) {
        if (set.Contains(start, /*gatherable=*/true))
          starts.push_back({start.Gaps()});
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
        if (HasNothingToDo(model.task, largest)) break;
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

}  // namespace ringsynth::search::general
