// The fixed parts of a rule file's C header. They say in C what RuleAlgorithm
// and OtherSensor do, and tests hold them to the server's answers.
#pragma once

namespace ringsynth::exports {

inline constexpr char kReadingInC[] = R"(#if RINGSYNTH_OWN_NODE > 0
#define RINGSYNTH_MOST_NODES RINGSYNTH_SIGHT
#else
#define RINGSYNTH_MOST_NODES RINGSYNTH_ROBOTS
#endif

/* What a robot sees, in the order in which it faces. With short sight, these are
 * all the nodes in sight, and there are no gaps. Otherwise they are the occupied
 * nodes from its own on, each with the empty nodes that follow it. */
typedef struct {
  uint8_t light;
  int nodes;
  uint8_t robots[RINGSYNTH_MOST_NODES][RINGSYNTH_COLOURS];
  int32_t gaps[RINGSYNTH_MOST_NODES];
} ringsynth_reading;

static inline int ringsynth_crowd(const ringsynth_reading *seen, int node) {
  int robots = 0;
  for (int light = 0; light < RINGSYNTH_COLOURS; ++light) robots += seen->robots[node][light];
  return robots;
}

static inline int64_t ringsynth_mod(int64_t value, int64_t modulus) {
  const int64_t rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

/* The first rule that matches this one reading, or RINGSYNTH_RULES. */
static inline int32_t ringsynth_first_rule(const ringsynth_reading *seen) {
  const int64_t k = RINGSYNTH_ROBOTS, n = RINGSYNTH_NODES;
  /* The gaps from node to node; and from robot to robot, with -1 in a tower. */
  int64_t gap[RINGSYNTH_MOST_NODES] = {0}, view[RINGSYNTH_MOST_NODES] = {0};
  int length = 0;
  for (int node = 0; RINGSYNTH_OWN_NODE == 0 && node < seen->nodes; ++node) {
    for (int i = 1; node > 0 && i < ringsynth_crowd(seen, node); ++i) view[length++] = -1;
    view[length++] = gap[node] = seen->gaps[node];
  }
  (void)k, (void)n, (void)gap, (void)view;
)";

inline constexpr char kApplyInC[] = R"(
static inline int ringsynth_fits(const ringsynth_reading *seen) {
  int64_t robots = 0, nodes = 0;
  if (seen->nodes < 1 || seen->nodes > RINGSYNTH_MOST_NODES || seen->light >= RINGSYNTH_COLOURS)
    return 0;
  for (int node = 0; node < seen->nodes; ++node) {
    const int most = node == RINGSYNTH_OWN_NODE ? RINGSYNTH_MOST_HERE : RINGSYNTH_MOST_THERE;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (seen->robots[node][light] > most) return 0;
    }
    if (RINGSYNTH_OWN_NODE > 0) continue;
    if (seen->gaps[node] < 0 || ringsynth_crowd(seen, node) == 0) return 0;
    robots += ringsynth_crowd(seen, node);
    nodes += (int64_t)seen->gaps[node] + 1;
  }
  if (RINGSYNTH_OWN_NODE > 0 ? seen->nodes != RINGSYNTH_SIGHT
                             : robots > RINGSYNTH_ROBOTS || nodes != RINGSYNTH_NODES)
    return 0;
  return seen->robots[RINGSYNTH_OWN_NODE][seen->light] > 0;
}

/* The rules may count further than the sensor. If they are verified, it does not
 * matter where the other robots are, so they go to any node that may hide them. */
static inline void ringsynth_complete(ringsynth_reading *seen) {
  int hidden = RINGSYNTH_ROBOTS;
  for (int node = 0; node < seen->nodes; ++node) hidden -= ringsynth_crowd(seen, node);
  for (int node = 0; node < seen->nodes; ++node) {
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      const int most = node == 0 ? RINGSYNTH_RULES_HERE : RINGSYNTH_RULES_THERE;
      const int robots = seen->robots[node][light];
      if (robots != (node == 0 ? RINGSYNTH_MOST_HERE : RINGSYNTH_MOST_THERE)) continue;
      seen->robots[node][light] = (uint8_t)(robots + hidden < most ? robots + hidden : most);
      return;
    }
  }
}

/* Returns whether the two readings are the same. */
static inline int ringsynth_mirror(const ringsynth_reading *seen, ringsynth_reading *other) {
  int same = 1;
  *other = *seen;
  for (int node = 0; node < seen->nodes; ++node) {
    const int twin = (seen->nodes + 2 * RINGSYNTH_OWN_NODE - node) % seen->nodes;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      other->robots[node][light] = seen->robots[twin][light];
      same &= other->robots[node][light] == seen->robots[node][light];
    }
    if (RINGSYNTH_OWN_NODE > 0) continue;
    other->gaps[node] = seen->gaps[seen->nodes - 1 - node];
    same &= other->gaps[node] == seen->gaps[node];
  }
  return same;
}

/* The first rule that matches either reading decides, and with none the robot
 * stays. The move is RINGSYNTH_BAD_VIEW too if that rule names no one direction.
 * Rules decide whatever they see, so `reached` says nothing of the course. */
static inline ringsynth_action ringsynth_apply(const ringsynth_reading *reading) {
  ringsynth_action action = {RINGSYNTH_BAD_VIEW, reading->light, 0};
  ringsynth_reading seen = *reading, other;
  if (!ringsynth_fits(&seen)) return action;
  if (RINGSYNTH_RULES_HERE > RINGSYNTH_MOST_HERE || RINGSYNTH_RULES_THERE > RINGSYNTH_MOST_THERE)
    ringsynth_complete(&seen);
  const int disoriented = ringsynth_mirror(&seen, &other) && !RINGSYNTH_RULES_CHIRALITY;
  const int32_t ahead = ringsynth_first_rule(&seen);
  const int32_t behind = RINGSYNTH_RULES_CHIRALITY ? RINGSYNTH_RULES : ringsynth_first_rule(&other);
  const struct ringsynth_rule *rule = &ringsynth_rules[behind < ahead ? behind : ahead];
  ringsynth_move move = (ringsynth_move)rule->move;
  if (move != RINGSYNTH_STAY && disoriented) {
    move = RINGSYNTH_CHIRALITY ? RINGSYNTH_FORWARD : RINGSYNTH_EITHER;
  } else if (move != RINGSYNTH_STAY && (move == RINGSYNTH_EITHER || ahead == behind)) {
    return action;
  } else if (move != RINGSYNTH_STAY && behind < ahead) {
    move = move == RINGSYNTH_FORWARD ? RINGSYNTH_BACKWARD : RINGSYNTH_FORWARD;
  }
  action.move = move;
  if (rule->light >= 0) action.light = (uint8_t)rule->light;
  action.reached = 1;
  return action;
}

#if RINGSYNTH_SIGHT <= 4096
static inline ringsynth_action ringsynth_decide(const ringsynth_observation *observation) {
  const ringsynth_action bad = {RINGSYNTH_BAD_VIEW, observation->light, 0};
  ringsynth_reading seen = {observation->light, 0, {{0}}, {0}};
  for (int node = 0; node < RINGSYNTH_SIGHT; ++node) {
    int listed = RINGSYNTH_OWN_NODE > 0 || node == 0;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light)
      listed |= observation->robots[node][light] > 0;
    if (!listed) {
      ++seen.gaps[seen.nodes - 1];
      continue;
    }
    if (seen.nodes == RINGSYNTH_MOST_NODES) return bad;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light)
      seen.robots[seen.nodes][light] = observation->robots[node][light];
    ++seen.nodes;
  }
  return ringsynth_apply(&seen);
}
#endif

)";

// For robots without lights that see and count all. The code that fills in the
// rest of the answer follows.
inline constexpr char kNextMoveInC[] =
    R"(/* `view` has the gaps from the robot round the ring, the way that it faces,
 * without the -1s of its own tower. All k gaps are accepted too. */
static inline ringsynth_answer ringsynth_next_move(const int32_t *view, int length) {
  ringsynth_answer answer = {RINGSYNTH_BAD_VIEW, 0, -1};
  ringsynth_reading seen = {0, 1, {{0}}, {0}};
  int64_t offset = 0;
  if (length < 1 || length > RINGSYNTH_ROBOTS) return answer;
  if (length < RINGSYNTH_ROBOTS && (view[0] == -1 || view[length - 1] == -1)) return answer;
  seen.robots[0][0] = (uint8_t)(RINGSYNTH_ROBOTS - length);
  for (int i = 0; i < length; ++i) {
    if (view[i] < -1) return answer;
    offset += (int64_t)view[i] + 1;
    if (view[i] >= 0) seen.gaps[seen.nodes - 1] = view[i];
    if (view[i] >= 0 && offset < RINGSYNTH_NODES && i + 1 < length) ++seen.nodes;
    ++seen.robots[offset < RINGSYNTH_NODES ? seen.nodes - 1 : 0][0];
  }
  if (offset != RINGSYNTH_NODES) return answer;
  answer.move = ringsynth_apply(&seen).move;
)";

}  // namespace ringsynth::exports
