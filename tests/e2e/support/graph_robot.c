/* Answers each observation on stdin from an exported header for a graph: its light, its counts,
 * and then its node or its walls. */
#include <inttypes.h>
#include <stdio.h>

#include "strategy.h"

int main(void) {
  ringsynth_observation seen;
  while (scanf("%hhu", &seen.light) == 1) {
    for (int i = 0; i < RINGSYNTH_SIGHT * RINGSYNTH_COLOURS; ++i) {
      if (scanf("%hhu", &seen.robots[i / RINGSYNTH_COLOURS][i % RINGSYNTH_COLOURS]) != 1) return 1;
    }
#if RINGSYNTH_WHOLE_GRAPH
    if (scanf("%" SCNd32, &seen.node) != 1) return 1;
#else
    for (int i = 0; i < RINGSYNTH_SIGHT; ++i) {
      if (scanf("%hhu", &seen.walls[i]) != 1) return 1;
    }
#endif
    const ringsynth_action action = ringsynth_decide(&seen);
    printf("%d %d %d %" PRId32 " %" PRIu64 "\n", (int)action.move, action.light, action.reached,
           action.to, action.ways);
  }
  return 0;
}
