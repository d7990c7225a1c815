// In C, for the offline header: what the table-free rules ask about a class.
#pragma once

namespace ringsynth::exports {

inline constexpr char kTableFreeCasesInC[] =
    R"(/* A configuration, read from robot 0 on, and what the rules ask about it. */
typedef struct {
  int32_t gaps[RINGSYNTH_ROBOTS];
  int32_t nodes[RINGSYNTH_ROBOTS];
  uint8_t on_weber_node[RINGSYNTH_ROBOTS];
  int64_t bound;   /* The least total distance to one node. */
  int weber_nodes; /* Those that are occupied. */
  int occupied;
  int towers; /* Of two robots or more. */
  int name;        /* The reading with the smallest gaps. */
  int rigid, periodic;
} ringsynth_shape;

static inline int ringsynth_before(int robot) {
  return (robot + RINGSYNTH_ROBOTS - 1) % RINGSYNTH_ROBOTS;
}

static inline int ringsynth_after(int robot) { return (robot + 1) % RINGSYNTH_ROBOTS; }

static inline int ringsynth_alone(const ringsynth_shape *s, int robot) {
  return s->gaps[robot] >= 0 && s->gaps[ringsynth_before(robot)] >= 0;
}

/* Reading 2r goes forward from robot r, and 2r + 1 backward. */
static inline int32_t ringsynth_read(const int32_t *gaps, int reading, int i) {
  const int k = RINGSYNTH_ROBOTS;
  return gaps[(reading / 2 + (reading % 2 ? k - 1 - i : i)) % k];
}

static inline int32_t ringsynth_compare(const int32_t *gaps, int a, int b) {
  int32_t order = 0;
  for (int i = 0; i < RINGSYNTH_ROBOTS && order == 0; ++i) {
    order = ringsynth_read(gaps, a, i) - ringsynth_read(gaps, b, i);
  }
  return order;
}

/* Edges from one node to another, in the direction 1 or -1. */
static inline int32_t ringsynth_way(int32_t from, int direction, int32_t to) {
  const int32_t way = (to - from) * direction % RINGSYNTH_NODES;
  return way < 0 ? way + RINGSYNTH_NODES : way;
}

static inline int ringsynth_approaches(int32_t from, int direction, int32_t to) {
  const int32_t way = ringsynth_way(from, direction, to);
  return way >= 1 && way <= RINGSYNTH_NODES / 2;
}

static inline int64_t ringsynth_total(const ringsynth_shape *s, int32_t node) {
  int64_t total = 0;
  for (int i = 0; i < RINGSYNTH_ROBOTS; ++i) {
    const int32_t way = ringsynth_way(node, 1, s->nodes[i]);
    total += way <= RINGSYNTH_NODES / 2 ? way : RINGSYNTH_NODES - way;
  }
  return total;
}

/* Robots i to `beyond` - 1 are nearer to robot i going forward. */
static inline void ringsynth_find_weber_nodes(ringsynth_shape *s) {
  const int k = RINGSYNTH_ROBOTS;
  const int64_t n = RINGSYNTH_NODES;
  int64_t ahead = 0, all = 0;
  int beyond = 0, least = 0;
  for (int i = 0; i < k; ++i) all += s->nodes[i];
  for (int i = 0; i < k; ++i) {
    const int64_t here = s->nodes[i];
    for (; beyond < i + k; ++beyond) {
      const int64_t there = s->nodes[beyond % k] + (beyond < k ? 0 : n);
      if (2 * (there - here) > n) break;
      ahead += there;
    }
    const int64_t total =
        2 * ahead - all - (beyond - i) * here + (k - beyond + i) * (here + n);
    if (i == 0 || total < s->bound) {
      s->bound = total;
      least = i;
    }
    s->on_weber_node[i] = total == s->bound;
    ahead -= here;
    all += n;
  }
  s->weber_nodes = 0;
  for (int i = 0; i < k; ++i) {
    if (i < least) s->on_weber_node[i] = 0;
    s->weber_nodes += s->on_weber_node[i] && s->gaps[i] >= 0;
  }
}

/* Fills in the rest from the gaps. */
static inline void ringsynth_survey(ringsynth_shape *s) {
  int32_t node = 0;
  s->occupied = s->towers = 0;
  for (int i = 0; i < RINGSYNTH_ROBOTS; ++i) {
    s->nodes[i] = node;
    s->occupied += s->gaps[i] >= 0;
    s->towers += s->gaps[i] >= 0 && !ringsynth_alone(s, i);
    node += s->gaps[i] + 1;
  }
  ringsynth_find_weber_nodes(s);
  int ties = 0;
  s->name = s->periodic = 0;
  for (int reading = 1; reading < 2 * RINGSYNTH_ROBOTS && !s->periodic; ++reading) {
    const int32_t order = ringsynth_compare(s->gaps, reading, s->name);
    if (order < 0) {
      s->name = reading;
      ties = 0;
    } else if (order == 0) {
      s->periodic = ++ties > 1 || reading % 2 == s->name % 2;
    }
  }
  s->rigid = ties == 0;
}

/* The robot just before the plateau's gap, or -1 if there is no plateau. */
static inline int ringsynth_plateau(const ringsynth_shape *s) {
  for (int i = 0; i < RINGSYNTH_ROBOTS && s->weber_nodes == 2; ++i) {
    const int j = ringsynth_after(i);
    const int32_t length = s->gaps[i] + 1;
    if (s->on_weber_node[i] && s->on_weber_node[j] && length > 0 &&
        2 * length < RINGSYNTH_NODES && ringsynth_total(s, s->nodes[i] + 1) == s->bound) {
      return i;
    }
  }
  return -1;
}

static inline int ringsynth_even(const ringsynth_shape *s, int plateau) {
  return plateau >= 0 && s->gaps[plateau] % 2 == 1 && s->occupied > 2;
}

static inline int ringsynth_closes(const ringsynth_shape *s, int plateau) {
  if (plateau < 0) return 0;
  const int lone = ringsynth_alone(s, plateau) + ringsynth_alone(s, ringsynth_after(plateau));
  return lone == 1 || (lone == 2 && (s->rigid || ringsynth_even(s, plateau)));
}

static inline int ringsynth_singled_out(const ringsynth_shape *s, int robot) {
  return ringsynth_alone(s, robot) && !s->periodic &&
         (s->rigid || ringsynth_compare(s->gaps, 2 * robot, 2 * robot + 1) == 0);
}

/* How many occupied Weber nodes a step from this node approaches. */
static inline int ringsynth_approached(const ringsynth_shape *s, int32_t node, int direction) {
  int count = 0;
  for (int i = 0; i < RINGSYNTH_ROBOTS; ++i) {
    count += s->on_weber_node[i] && s->gaps[i] >= 0 &&
             ringsynth_approaches(node, direction, s->nodes[i]);
  }
  return count;
}

/* A half ring holds first all towers, and then all Weber nodes. */
static inline int ringsynth_towers_beside(const ringsynth_shape *s) {
  const int32_t half = RINGSYNTH_NODES / 2;
  int32_t low[2] = {INT32_MAX, INT32_MAX}, high[2] = {-1, -1}; /* Towers, Weber nodes. */
  int origin = 0;
  while (!s->on_weber_node[origin]) ++origin;
  for (int i = 0; i < RINGSYNTH_ROBOTS; ++i) {
    const int32_t way = ringsynth_way(s->nodes[origin] - half, 1, s->nodes[i]);
    for (int weber = 0; weber < 2; ++weber) {
      if (weber ? !s->on_weber_node[i] : ringsynth_alone(s, i)) continue;
      if (way < low[weber]) low[weber] = way;
      if (way > high[weber]) high[weber] = way;
    }
  }
  return (high[0] <= low[1] && high[1] - low[0] < half) ||
         (high[1] <= low[0] && high[0] - low[1] < half);
}

static inline int ringsynth_safe(const ringsynth_shape *s) {
  if (s->weber_nodes == 1 || ringsynth_closes(s, ringsynth_plateau(s))) return 1;
  for (int i = 0; i < RINGSYNTH_ROBOTS && s->towers == 0; ++i) {
    if (ringsynth_singled_out(s, i)) return 1;
  }
  return s->towers > 0 && ringsynth_towers_beside(s);
}

static inline int ringsynth_tight(const ringsynth_shape *s) {
  return s->rigid || s->weber_nodes == 1 || ringsynth_even(s, ringsynth_plateau(s));
}

static inline int ringsynth_better_end(int64_t total) {
  return RINGSYNTH_NODES % 2 || 4 * total <= (int64_t)RINGSYNTH_ROBOTS * RINGSYNTH_NODES;
}

/* The robot whose mirror image has stepped toward a node of their axis. */
typedef struct {
  int robot; /* -1 unless the class is rigid and has exactly one. */
  int inward;
  int64_t total; /* The distance of all to that node. */
} ringsynth_follower;

static inline ringsynth_follower ringsynth_find_follower(const ringsynth_shape *s) {
  const int k = RINGSYNTH_ROBOTS, height = k - s->occupied + 1;
  const ringsynth_follower none = {-1, 0, 0};
  ringsynth_follower only = none;
  if (k % 2 || k < 6 || !s->rigid || s->towers > 1) return none;
  for (int reading = 0; reading < 2 * k; ++reading) {
    const int robot = reading / 2, inward = reading % 2 ? -1 : 1;
    const int next = (robot + inward + k) % k;
    if (!ringsynth_alone(s, robot) || ringsynth_alone(s, next) == s->towers) continue;
    /* A tower of odd height has the leader in it. */
    const int to_leader = height | 1, leader = (robot + inward * to_leader + k) % k;
    const int32_t span = ringsynth_way(s->nodes[robot], inward, s->nodes[leader]);
    const int32_t goal = s->nodes[robot] + inward * ((span + 1) / 2);
    if (span % 2 == 0 || (s->towers && ringsynth_way(goal, 1, s->nodes[next]) != 0)) continue;
    int i = 1;
    while (i < k - to_leader &&
           ringsynth_way(goal, -1, s->nodes[(robot - inward * i + k) % k]) ==
               ringsynth_way(goal, 1, s->nodes[(leader + inward * i + k) % k])) {
      ++i;
    }
    if (i < k - to_leader) continue;
    const ringsynth_follower found = {robot, inward, ringsynth_total(s, goal)};
    if (!ringsynth_better_end(found.total + 1)) continue;
    if (only.robot >= 0) return none;
    only = found;
  }
  return only;
}
)";

}  // namespace ringsynth::exports
