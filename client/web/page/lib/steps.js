// The adversary's choices, as a request and a link hold them.

/** @type {Record<string, Api.Run.Action>} */
const PICKS = { "": {}, f: { move: "MOVE_FORWARD" }, b: { move: "MOVE_BACKWARD" }, x: { phase: "PHASE_CRASH" } };

/** Two steps for each of 32 robots. */
const LONGEST_PERIOD = 64;
/** Shorter repeats are easier to read in full. */
const SHORTEST_REPEAT = 20;
const MOST_STEPS = 50_000;

/**
 * Without all that the algorithm decides.
 * @param {Api.Run.Step} step @returns {Api.Run.Step}
 */
export function choicesIn({ actions }) {
  return { actions: actions?.map(({ robot, phase, move, to, disoriented }) => ({
    robot, phase: phase === "PHASE_CRASH" ? phase : undefined, ...(disoriented && { move, to }),
  })) };
}

/** @param {Api.Run.Step} step */
function stepText(step) {
  return (step.actions ?? []).map((action) => {
    const way = action.to !== undefined ? `t${action.to}`
      : action.move === "MOVE_FORWARD" ? "f" : action.move === "MOVE_BACKWARD" ? "b" : "";
    return `${action.robot ?? 0}${action.phase === "PHASE_CRASH" ? "x" : way}`;
  }).join(".");
}

/**
 * "18r900" stands for 900 steps, each like the one 18 before it. That keeps the link to a long run short.
 * @param {Api.Run.Step[]} steps
 */
export function stepsText(steps) {
  const texts = steps.map(stepText);
  const words = [];
  for (let at = 0; at < texts.length;) {
    let best = { period: 0, length: SHORTEST_REPEAT - 1 };
    for (let period = 1; period <= Math.min(at, LONGEST_PERIOD); ++period) {
      let length = 0;
      while (at + length < texts.length && texts[at + length] === texts[at + length - period]) ++length;
      if (length > best.length) best = { period, length };
    }
    words.push(best.period ? `${best.period}r${best.length}` : texts[at]);
    at += best.period ? best.length : 1;
  }
  return words.join("-");
}

/** @param {string} text @returns {Api.Run.Step} */
function parseStep(text) {
  return { actions: text.split(".").map((pick) => {
    const found = /^(\d{1,3})(?:([fbx]?)|t(\d{1,7}))$/.exec(pick);
    if (!found) throw new Error(`“${pick}” is no step`);
    return { robot: Number(found[1]), ...(found[3] ? { to: Number(found[3]) } : PICKS[found[2] ?? ""]) };
  }) };
}

/** @param {string} text */
export function parseSteps(text) {
  /** @type {Api.Run.Step[]} */
  const steps = [];
  for (const word of text.split("-")) {
    const [, period, length] = /^([1-9]\d*)r(\d+)$/.exec(word)?.map(Number) ?? [];
    if (period === undefined || length === undefined) {
      steps.push(parseStep(word));
      continue;
    }
    if (period > steps.length) throw new Error(`“${word}” repeats more steps than come before it`);
    if (steps.length + length > MOST_STEPS) throw new Error(`“${word}” makes the run too long`);
    for (let i = 0; i < length; ++i) steps.push(steps.at(-period) ?? {});
  }
  return steps;
}
