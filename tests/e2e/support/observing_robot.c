/* Answers each observation on stdin from an exported header: its light, then its counts. */
#include <stdio.h>

#include "strategy.h"

int main(void) {
  static const char *const names[] = {"bad-view", "stay", "forward", "backward", "either"};
  ringsynth_observation seen;
  while (scanf("%hhu", &seen.light) == 1) {
    for (int i = 0; i < RINGSYNTH_SIGHT * RINGSYNTH_COLOURS; ++i) {
      if (scanf("%hhu", &seen.robots[i / RINGSYNTH_COLOURS][i % RINGSYNTH_COLOURS]) != 1) return 1;
    }
    const ringsynth_action action = ringsynth_decide(&seen);
    printf("%s %c %d\n", names[action.move], 'a' + action.light, action.reached);
  }
  return 0;
}
