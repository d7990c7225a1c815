// The fixed parts of a C header for a graph that is no ring. Tests hold them to
// the server's answers.
#pragma once

namespace ringsynth::exports {

inline constexpr char kGraphTypesInC[] = R"(#define RINGSYNTH_WHOLE_GRAPH $0
#define RINGSYNTH_LATTICE $1
#define RINGSYNTH_PORTS $2

/* Lights count from 0, and the robot counts itself. With the whole graph in
 * sight, the places are its nodes. Otherwise they are the cells in sight, row by
 * row, and the robot may call any side north. With chirality it must not mirror
 * them. */
typedef struct {
  uint8_t light;
  uint8_t robots[RINGSYNTH_SIGHT][RINGSYNTH_COLOURS];
#if RINGSYNTH_WHOLE_GRAPH
  int32_t node; /* Its own. */
#else
  uint8_t walls[RINGSYNTH_SIGHT]; /* 1 where there is no node. */
#endif
} ringsynth_observation;

typedef struct {
  ringsynth_move move;
  uint8_t light;   /* To show, before the move. */
  uint8_t reached; /* If 0, no run from a served start shows this. */
  int32_t to;      /* The place that the move leads to, or -1. */
  uint64_t ways;   /* A bit for each port that does as well. `move` takes the first. */
} ringsynth_action;

/* The place at each port, or -1: of each node, or of the middle of the patch. On a
 * line, a grid or a torus, the ports are north, east, south and west. */
static const int16_t ringsynth_neighbours[][RINGSYNTH_PORTS] = {
  $3
};

/* A robot cannot tell these readings apart. Each says where it takes each place. */
#define RINGSYNTH_FRAMES INT32_C($4)
static const int16_t ringsynth_frames[][RINGSYNTH_SIGHT] = {
  $5
};

static inline int ringsynth_same(const ringsynth_observation *a, const ringsynth_observation *b) {
  if (a->light != b->light) return 0;
#if RINGSYNTH_WHOLE_GRAPH
  if (a->node != b->node) return 0;
#endif
  for (int place = 0; place < RINGSYNTH_SIGHT; ++place) {
#if !RINGSYNTH_WHOLE_GRAPH
    if (a->walls[place] != b->walls[place]) return 0;
#endif
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (a->robots[place][light] != b->robots[place][light]) return 0;
    }
  }
  return 1;
}

static inline int ringsynth_crowd(const ringsynth_observation *seen, int place) {
  int robots = 0;
  for (int light = 0; light < RINGSYNTH_COLOURS; ++light) robots += seen->robots[place][light];
  return robots;
}

)";

inline constexpr char kGraphRulesInC[] = R"(#define RINGSYNTH_RULES INT32_C($0)
#define RINGSYNTH_IS_TABLE $1

/* What each rule says, and last what no rule says. A light of -1 is kept. */
static const struct ringsynth_rule {
  int16_t to;
  int8_t light, either;
} ringsynth_rules[] = {
$2  {-1, -1, 0}
};

/* The first rule that matches this one reading, or RINGSYNTH_RULES. */
static inline int32_t ringsynth_first_rule(const ringsynth_observation *seen) {
)";

inline constexpr char kFirstRowInC[] = R"(  int32_t row = 0;
  while (row < RINGSYNTH_RULES && !ringsynth_same(&ringsynth_views[row], seen)) ++row;
  return row;
}
)";

// RuleTests() follow.
inline constexpr char kFirstRuleInC[] = "  (void)seen;\n";

inline constexpr char kDecideOnGraphInC[] = R"(
static inline int ringsynth_fits(const ringsynth_observation *seen, int32_t own) {
  if (own < 0 || own >= RINGSYNTH_SIGHT || seen->light >= RINGSYNTH_COLOURS) return 0;
  for (int place = 0; place < RINGSYNTH_SIGHT; ++place) {
    const int most = place == own ? RINGSYNTH_MOST_HERE : RINGSYNTH_MOST_THERE;
#if !RINGSYNTH_WHOLE_GRAPH
    if (seen->walls[place] > !ringsynth_crowd(seen, place)) return 0;
#endif
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (seen->robots[place][light] > most) return 0;
    }
  }
  return seen->robots[own][seen->light] > 0;
}

static inline void ringsynth_read(const ringsynth_observation *seen, const int16_t *frame,
                                  ringsynth_observation *reading) {
  reading->light = seen->light;
#if RINGSYNTH_WHOLE_GRAPH
  reading->node = frame[seen->node];
#endif
  for (int place = 0; place < RINGSYNTH_SIGHT; ++place) {
#if !RINGSYNTH_WHOLE_GRAPH
    reading->walls[frame[place]] = seen->walls[place];
#endif
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light)
      reading->robots[frame[place]][light] = seen->robots[place][light];
  }
}

/* The first rule that matches any reading decides, and with none the robot stays.
 * The move is RINGSYNTH_BAD_VIEW too if that rule leads into a wall, or if readings
 * that the robot can tell apart lead different ways. */
static inline ringsynth_action ringsynth_decide(const ringsynth_observation *seen) {
  ringsynth_action action = {RINGSYNTH_BAD_VIEW, seen->light, 0, -1, 0};
  ringsynth_observation first = *seen, reading = *seen;
  int32_t number = RINGSYNTH_RULES;
  uint64_t ways = 0, alike = 0;
#if RINGSYNTH_WHOLE_GRAPH
  if (!ringsynth_fits(seen, seen->node)) return action;
  const int16_t *const next = ringsynth_neighbours[seen->node];
#else
  if (!ringsynth_fits(seen, RINGSYNTH_OWN_NODE)) return action;
  const int16_t *const next = ringsynth_neighbours[0];
#endif
  for (int32_t i = 0; i < RINGSYNTH_FRAMES; ++i) {
    ringsynth_read(seen, ringsynth_frames[i], &reading);
    const int32_t found = ringsynth_first_rule(&reading);
    if (found > number) continue;
    if (found < number) {
      number = found;
      first = reading;
      ways = alike = 0;
    }
    for (int port = 0; port < RINGSYNTH_PORTS; ++port) {
      if (next[port] < 0 || ringsynth_frames[i][next[port]] != ringsynth_rules[found].to) continue;
      ways |= UINT64_C(1) << port;
      if (ringsynth_same(&first, &reading)) alike |= UINT64_C(1) << port;
    }
  }
  const struct ringsynth_rule *const rule = &ringsynth_rules[number];
  if (ways != alike || (rule->either && (ways & (ways - 1)) == 0)) return action;
#if !RINGSYNTH_WHOLE_GRAPH
  if (rule->to >= 0 && first.walls[rule->to]) return action;
#endif
  action.move = RINGSYNTH_STAY;
  for (int port = RINGSYNTH_PORTS - 1; port >= 0; --port) {
    if ((ways >> port & 1) == 0) continue;
    action.move = (ringsynth_move)(RINGSYNTH_LATTICE ? RINGSYNTH_NORTH + port : RINGSYNTH_TO_NODE);
    action.to = next[port];
  }
  action.ways = ways;
  if (rule->light >= 0) action.light = (uint8_t)rule->light;
  action.reached = !RINGSYNTH_IS_TABLE || number < RINGSYNTH_RULES;
  return action;
}

)";

}  // namespace ringsynth::exports
