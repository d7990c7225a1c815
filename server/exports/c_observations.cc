// The C header of a table by observation.
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/exports/c_parts.h"

namespace ringsynth::exports {
namespace {

// As ObservationTypes() has it.
constexpr int kMostNodesInSight = 4096;

constexpr char kRulesTop[] = R"(static const struct ringsynth_rule {
  ringsynth_observation seen;
  uint8_t move, light;
} ringsynth_rules[] = {
)";

constexpr char kRulesBottom[] = R"(};

static inline int ringsynth_same(const ringsynth_observation *a,
                                 const ringsynth_observation *b, int mirrored) {
  if (a->light != b->light) return 0;
  for (int node = 0; node < RINGSYNTH_SIGHT; ++node) {
    const int other =
        mirrored ? (RINGSYNTH_SIGHT + 2 * RINGSYNTH_OWN_NODE - node) % RINGSYNTH_SIGHT : node;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (a->robots[node][light] != b->robots[other][light]) return 0;
    }
  }
  return 1;
}

static inline ringsynth_action ringsynth_decide(const ringsynth_observation *seen) {
  const int32_t rules = sizeof ringsynth_rules / sizeof ringsynth_rules[0];
  ringsynth_action action = {RINGSYNTH_BAD_VIEW, seen->light, 0};
  if (seen->light >= RINGSYNTH_COLOURS || !seen->robots[RINGSYNTH_OWN_NODE][seen->light])
    return action;
  for (int node = 0; node < RINGSYNTH_SIGHT; ++node) {
    const int most = node == RINGSYNTH_OWN_NODE ? RINGSYNTH_MOST_HERE : RINGSYNTH_MOST_THERE;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (seen->robots[node][light] > most) return action;
    }
  }
  action.move = RINGSYNTH_STAY;
  for (int mirrored = 0; mirrored <= !RINGSYNTH_CHIRALITY; ++mirrored) {
    for (int32_t i = 0; i < rules; ++i) {
      if (!ringsynth_same(&ringsynth_rules[i].seen, seen, mirrored)) continue;
      action.move = (ringsynth_move)ringsynth_rules[i].move;
      if (mirrored && action.move == RINGSYNTH_FORWARD) {
        action.move = RINGSYNTH_BACKWARD;
      } else if (mirrored && action.move == RINGSYNTH_BACKWARD) {
        action.move = RINGSYNTH_FORWARD;
      }
      action.light = ringsynth_rules[i].light;
      action.reached = 1;
      return action;
    }
  }
  return action;
}

)";

}  // namespace

absl::Status WriteHeader(const Job& job,
                         absl::Span<const ObservationRule> rules) {
  const Problem& problem = job.problem;
  if (NodesInSight(problem) > kMostNodesInSight) {
    return OverLimit("the C header of a table takes up to ",
                     Counted(kMostNodesInSight, "node"),
                     "; that of a rule file takes any ring");
  }
  if (!problem.model.graph.is_ring()) return WriteHeaderOnGraph(job, rules);
  RETURN_IF_ERROR(
      job.write(HeaderTop(job) + ObservationTypes(problem) + kRulesTop));
  for (const auto& [seen, action] : rules) {
    std::vector nodes(NodesInSight(problem),
                      std::vector<int>(problem.model.colours));
    for (const auto [offset, colour, robots] : seen.sightings)
      nodes[offset + problem.model.sensor.visibility][colour] = robots;
    RETURN_IF_ERROR(job.write(
        absl::StrCat("  {{", seen.light, ", {", Braced(nodes, ", "), "}}, ",
                     ToWire(action.move), ", ", action.light, "},\n")));
  }
  return job.write(HeaderEnd(problem.model, kRulesBottom));
}

}  // namespace ringsynth::exports
