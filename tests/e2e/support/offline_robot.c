/* Answers each view on stdin from an exported header, as the example controllers do. */
#include <stdio.h>
#include <stdlib.h>

#include "strategy.h"

int main(void) {
  static const char *const names[] = {"bad-view", "stay", "forward", "backward", "either"};
  static char line[12 * (RINGSYNTH_ROBOTS + 32)];
  while (fgets(line, sizeof line, stdin)) {
    int32_t view[RINGSYNTH_ROBOTS + 32];
    int length = 0;
    for (char *rest = line; *rest != '\n';) view[length++] = (int32_t)strtol(rest, &rest, 10);
    const ringsynth_answer answer = ringsynth_next_move(view, length);
    if (answer.gatherable) {
      printf("%s %lld\n", names[answer.move], (long long)answer.cost);
    } else {
      printf("%s -\n", names[answer.move]);
    }
  }
  return 0;
}
