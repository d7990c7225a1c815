// How fast a run is played.

/** In steps a second. */
export const SPEEDS = [1, 3, 10, 30, 100, 300, 1000, 3000];

const MOST_FRAMES_A_SECOND = 20;
const SHORT_RUN = 24;
const SECONDS_A_RUN = 20;

/**
 * The steps from one frame to the next, and the milliseconds.
 * @param {string | undefined} speed Any but those of SPEEDS suits the run's length. @param {number} steps
 */
export function paceOf(speed, steps) {
  const suited = steps <= SHORT_RUN ? 1.5 : Math.max(3.3, steps / SECONDS_A_RUN);
  const rate = SPEEDS.find((each) => String(each) === speed) ?? suited;
  const stride = Math.ceil(rate / MOST_FRAMES_A_SECOND);
  return { stride, delay: (1000 * stride) / rate };
}
