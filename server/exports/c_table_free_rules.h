// The table-free strategy in C, for the offline header. It must decide as
// server/table_free does in every view; tests/e2e/synthesis/test_table_free.py
// compares.
#pragma once

namespace ringsynth::exports {

inline constexpr char kTableFreeRulesInC[] = R"(
/* Each rule gives the move of robot `me`, or RINGSYNTH_BAD_VIEW if it does not
 * apply. They take the configuration as its name reads. */

static inline ringsynth_move ringsynth_converge(const ringsynth_shape *s, int me, int forward,
                                                int backward) {
  if (forward >= 0 && s->nodes[me] == s->nodes[forward]) return RINGSYNTH_FORWARD;
  if (backward >= 0 && s->nodes[me] == s->nodes[backward]) return RINGSYNTH_BACKWARD;
  return RINGSYNTH_STAY;
}

static inline ringsynth_move ringsynth_step(const ringsynth_shape *s, int me, int robot,
                                            int direction) {
  return ringsynth_converge(s, me, direction > 0 ? robot : -1, direction < 0 ? robot : -1);
}

static inline ringsynth_move ringsynth_to_one_node(const ringsynth_shape *s, int me) {
  for (int i = 0; i < RINGSYNTH_ROBOTS && s->weber_nodes == 1; ++i) {
    if (!s->on_weber_node[i]) continue;
    const int32_t way = ringsynth_way(s->nodes[me], 1, s->nodes[i]);
    if (way == 0) return RINGSYNTH_STAY;
    if (2 * way == RINGSYNTH_NODES && !s->rigid) return RINGSYNTH_EITHER;
    return 2 * way <= RINGSYNTH_NODES ? RINGSYNTH_FORWARD : RINGSYNTH_BACKWARD;
  }
  return RINGSYNTH_BAD_VIEW;
}

static inline ringsynth_move ringsynth_close(const ringsynth_shape *s, int me) {
  const int a = ringsynth_plateau(s), b = ringsynth_after(a);
  if (!ringsynth_closes(s, a)) return RINGSYNTH_BAD_VIEW;
  int first = ringsynth_alone(s, a), last = ringsynth_alone(s, b);
  if (first && last) {
    const int32_t wider = s->gaps[ringsynth_before(a)] - s->gaps[b];
    const int even = ringsynth_even(s, a);
    first = even ? wider >= 0 : wider <= 0;
    last = !first || !s->rigid;
  }
  return ringsynth_converge(s, me, first ? a : -1, last ? b : -1);
}

/* Robots `first` to `last` share a node, and any number of them may step. */
static inline int ringsynth_ends_well(const ringsynth_shape *s, int first, int last,
                                      int direction, int lone) {
  for (int going = 1; going <= last - first + 1; ++going) {
    ringsynth_shape next = *s;
    next.gaps[direction > 0 ? last : first + going - 1] -= direction;
    next.gaps[ringsynth_before(direction > 0 ? last - going + 1 : first)] += direction;
    ringsynth_survey(&next);
    if (!(lone ? ringsynth_safe(&next) : ringsynth_tight(&next))) return 0;
  }
  return 1;
}

/* The first step that narrows the Weber nodes: of a lone robot, or of any tower. */
static inline ringsynth_move ringsynth_narrow(const ringsynth_shape *s, int me, int lone) {
  for (int first = 0, last = 0; first < RINGSYNTH_ROBOTS; first = ++last) {
    while (s->gaps[last] < 0) ++last;
    if (lone && !ringsynth_singled_out(s, first)) continue;
    for (int direction = 1; direction >= -1; direction -= 2) {
      const int approached = ringsynth_approached(s, s->nodes[first], direction);
      if (approached == 0 || approached == s->weber_nodes ||
          !ringsynth_ends_well(s, first, last, direction, lone)) {
        continue;
      }
      if (me < first || me > last) return RINGSYNTH_STAY;
      if (!s->rigid) return RINGSYNTH_EITHER;
      return direction > 0 ? RINGSYNTH_FORWARD : RINGSYNTH_BACKWARD;
    }
  }
  return RINGSYNTH_BAD_VIEW;
}

/* The direction of its step toward a Weber node and a safe class, or 0. */
static inline int ringsynth_safe_step(const ringsynth_shape *s, ringsynth_follower follower) {
  for (int i = 0; i < 2 && follower.robot >= 0; ++i) {
    const int direction = i ? -follower.inward : follower.inward;
    if (ringsynth_approached(s, s->nodes[follower.robot], direction) > 0 &&
        ringsynth_ends_well(s, follower.robot, follower.robot, direction, 1)) {
      return direction;
    }
  }
  return 0;
}

/* Robot a and the next walk toward each other. This is gap a + i, in edges, when
 * both are `left` from their goal. */
static inline int32_t ringsynth_walk_gap(const ringsynth_shape *s, int a, int i, int32_t left) {
  const int k = RINGSYNTH_ROBOTS;
  const int32_t edges = s->gaps[(a + i) % k] + 1;
  if (i % k == 0) return 2 * left;
  return i % k == 1 || i % k == k - 1 ? edges + (s->gaps[a] + 1) / 2 - left : edges;
}

/* The greatest distance up to `most` at which the class is nearly periodic, or 0. */
static inline int32_t ringsynth_next_suspect(const ringsynth_shape *s, int a, int32_t most) {
  int32_t found = 0;
  for (int turn = 1; 2 * turn <= RINGSYNTH_ROBOTS; ++turn) {
    const int32_t fit = ringsynth_walk_gap(s, a, turn, 0) / (turn == 1 ? 3 : 2);
    for (int32_t left = fit - 1; left <= fit + 2 && left <= most; ++left) {
      int nearly = left > found;
      for (int i = 0; i < RINGSYNTH_ROBOTS && nearly; ++i) {
        const int32_t change =
            ringsynth_walk_gap(s, a, i, left) - ringsynth_walk_gap(s, a, i + turn, left);
        nearly = change >= -3 && change <= 3;
      }
      if (nearly) found = left;
    }
  }
  return found;
}

/* With the two this far from their goal. */
static inline void ringsynth_walk_to(const ringsynth_shape *s, int a, int32_t first_left,
                                     int32_t last_left, ringsynth_shape *at) {
  *at = *s;
  at->gaps[ringsynth_before(a)] = ringsynth_walk_gap(s, a, 1, first_left) - 1;
  at->gaps[a] = first_left + last_left - 1;
  at->gaps[ringsynth_after(a)] = ringsynth_walk_gap(s, a, 1, last_left) - 1;
  ringsynth_survey(at);
}

/* Only a step from a nearly periodic class can go wrong. */
static inline int ringsynth_clear(const ringsynth_shape *s, int a) {
  ringsynth_shape at;
  for (int32_t left = ringsynth_next_suspect(s, a, (s->gaps[a] + 1) / 2); left > 0;
       left = ringsynth_next_suspect(s, a, left - 1)) {
    ringsynth_walk_to(s, a, left - 1, left - 1, &at);
    if (at.periodic) return 0;
    ringsynth_walk_to(s, a, left, left, &at);
    if (RINGSYNTH_ALL_ACT || ringsynth_safe(&at)) continue;
    ringsynth_walk_to(s, a, left, left - 1, &at);
    if (RINGSYNTH_MOVES_PEND ? !ringsynth_safe_step(&at, ringsynth_find_follower(&at))
                             : !ringsynth_safe(&at)) {
      return 0;
    }
  }
  return 1;
}

static inline ringsynth_move ringsynth_walk(const ringsynth_shape *s, int me, int64_t *cost) {
  const int k = RINGSYNTH_ROBOTS;
  if (RINGSYNTH_MOVES_PEND && (k % 2 || k < 6)) return RINGSYNTH_BAD_VIEW;
  if (k < 4 || s->periodic || s->towers > 1 || (s->occupied - s->towers) % 2) {
    return RINGSYNTH_BAD_VIEW;
  }
  for (int a = 0; a < k; ++a) {
    if (!ringsynth_alone(s, a)) continue;
    int b = ringsynth_after(a);
    if (ringsynth_alone(s, b) == s->towers) continue;
    while (!ringsynth_alone(s, b)) b = ringsynth_after(b);
    const int32_t span = ringsynth_way(s->nodes[a], 1, s->nodes[b]);
    if (span % 2 || ringsynth_compare(s->gaps, 2 * a + 1, 2 * b) != 0) continue;
    const int64_t total = ringsynth_total(s, s->nodes[a] + span / 2);
    if (!ringsynth_better_end(total) || (s->towers == 0 && !ringsynth_clear(s, a))) continue;
    *cost = total;
    return ringsynth_converge(s, me, a, b);
  }
  return RINGSYNTH_BAD_VIEW;
}

static inline ringsynth_move ringsynth_decide(const ringsynth_shape *s, int me, int64_t *cost) {
  *cost = s->bound;
  ringsynth_move move = ringsynth_to_one_node(s, me);
  if (move != RINGSYNTH_BAD_VIEW) return move;
  const ringsynth_follower follower = ringsynth_find_follower(s);
  const int direction = ringsynth_safe_step(s, follower);
  if (direction) return ringsynth_step(s, me, follower.robot, direction);
  if (follower.robot < 0 || s->towers == 0) {
    move = ringsynth_close(s, me);
    if (move == RINGSYNTH_BAD_VIEW) move = ringsynth_narrow(s, me, 1);
    if (move != RINGSYNTH_BAD_VIEW) return move;
  } else if (RINGSYNTH_MOVES_PEND) {
    *cost = follower.total;
    return ringsynth_step(s, me, follower.robot, follower.inward);
  }
  if (RINGSYNTH_MOVES_PEND) return ringsynth_walk(s, me, cost);
  if (s->rigid) return ringsynth_narrow(s, me, 0);
  const int a = ringsynth_plateau(s);
  if (ringsynth_even(s, a)) return ringsynth_converge(s, me, a, ringsynth_after(a));
  return ringsynth_walk(s, me, cost);
}

/* `view` has the gaps from the robot round the ring, the way that it faces,
 * without the -1s of its own tower. All k gaps are accepted too. The cost is
 * that of a start: a move that is already pending can add to it. */
static inline ringsynth_answer ringsynth_next_move(const int32_t *view, int length) {
  const int k = RINGSYNTH_ROBOTS;
  ringsynth_answer answer = {RINGSYNTH_BAD_VIEW, 0, -1};
  if (length < 1 || length > k) return answer;
  if (length < k && (view[0] == -1 || view[length - 1] == -1)) return answer;
  ringsynth_shape seen;
  int64_t nodes = k;
  for (int i = 0; i < k; ++i) {
    nodes += seen.gaps[i] = i < length ? view[i] : -1;
    if (seen.gaps[i] < -1) return answer;
  }
  if (nodes != RINGSYNTH_NODES) return answer;
  ringsynth_survey(&seen);

  /* All robots break ties alike if they read the ring by its name. */
  ringsynth_shape named;
  for (int i = 0; i < k; ++i) named.gaps[i] = ringsynth_read(seen.gaps, seen.name, i);
  ringsynth_survey(&named);
  const int first = seen.name / 2, backward = seen.name % 2;
  int64_t cost = 0;
  const ringsynth_move move = ringsynth_decide(&named, backward ? first : (k - first) % k, &cost);
  answer.gatherable = move != RINGSYNTH_BAD_VIEW;
  answer.move = answer.gatherable ? move : RINGSYNTH_STAY;
  if (backward && move == RINGSYNTH_FORWARD) answer.move = RINGSYNTH_BACKWARD;
  if (backward && move == RINGSYNTH_BACKWARD) answer.move = RINGSYNTH_FORWARD;
  if (answer.gatherable) answer.cost = cost;
  return answer;
}

#endif
)";

}  // namespace ringsynth::exports
