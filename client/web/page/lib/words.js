// The server's answers in words, and numbers as users type them.

/**
 * "ROUND_ROBIN" of "SCHEDULER_ROUND_ROBIN" as "round-robin".
 * @param {string | undefined} value
 */
export function word(value) {
  return (value ?? "").replace(/^[A-Z]+_/, "").replaceAll("_", "-").toLowerCase();
}

/**
 * The way back.
 * @param {string} prefix @param {string} name
 */
export function enumOf(prefix, name) {
  return `${prefix}_${name.replaceAll("-", "_").toUpperCase()}`;
}

/**
 * JSON gives 64-bit numbers as strings.
 * @param {string | number | undefined} value
 */
export function count(value) {
  return BigInt(value ?? 0).toLocaleString("en");
}

/** @param {string | number | undefined} value @param {string} one @param {string} many */
export function counted(value, one, many = `${one}s`) {
  return `${count(value)} ${Number(value) === 1 ? one : many}`;
}

/** @param {Api.ClassName | undefined} name */
export function className(name) {
  const places = name?.nodes ? `@${name.nodes.join(",")}` : `(${(name?.gaps ?? []).join(", ")})`;
  return `${places}${name?.lights ? `:${name.lights}` : ""}`;
}

/** @param {Api.Scheduler | undefined} scheduler */
export function schedulerName(scheduler) {
  const name = word(scheduler ?? "SCHEDULER_FSYNC");
  return name.endsWith("sync") ? name.toUpperCase() : name.replace("-", " ");
}

/**
 * All but the sizes and the scheduler, where it is not as in the paper.
 * @param {Api.Problem} problem
 */
export function traits(problem) {
  return [
    (problem.task ?? "TASK_GATHER") !== "TASK_GATHER" && word(problem.task),
    (problem.multiplicity ?? "MULTIPLICITY_STRONG") !== "MULTIPLICITY_STRONG" &&
      `multiplicity ${word(problem.multiplicity)}`,
    problem.visibility && `visibility ${problem.visibility}`,
    problem.chirality && "chirality",
    problem.opaque && "opaque",
    problem.exclusive && "exclusive",
    (problem.colours ?? 1) > 1 && counted(problem.colours, "colour"),
    problem.crashes && counted(problem.crashes, "crash", "crashes"),
  ].flatMap((trait) => (trait ? [trait] : []));
}

/** @param {string[]} names */
export function graphsText(names) {
  const [first = "", last] = [names[0], names.at(-1)];
  if (names.length > 1) return `${count(names.length)} graphs from ${first} to ${last}`;
  return first.startsWith("edges:") ? `a graph of ${counted(first.split(",").length, "edge")}` : first;
}

/** @param {Api.Problem | undefined} problem @param {number | undefined} lastNodes @param {number[]} [listed] */
export function describe(problem = {}, lastNodes = problem.nodes, listed = undefined) {
  const from = lastNodes === problem.nodes ? ""
    : listed ? `${listed.slice(0, -1).join(", ")} and ` : `${problem.nodes} to `;
  const robots = problem.robots ? counted(problem.robots, "robot") : "The robots";
  const where = problem.graphs ? graphsText(problem.graphs) : `${from}${counted(lastNodes, "node")}`;
  return [`${robots} on ${where}`, schedulerName(problem.scheduler), ...traits(problem)].join(", ");
}

/**
 * What an algorithm is to make the robots do.
 * @param {Api.Problem} problem
 */
export function deed({ task, graphs, exclusive } = {}) {
  const [where, safely] = [graphs ? "the graph" : "the ring", exclusive ? " without a collision" : ""];
  switch (task) {
    case "TASK_EXPLORE": return `explore ${where} and stop${safely}`;
    case "TASK_PERPETUAL": return `explore ${where} for ever${safely}`;
    case "TASK_EXCLUSIVE_PERPETUAL": return `each ${graphs ? "visit every node" : "go round"} for ever, apart`;
    default: return `gather${safely}`;
  }
}

/**
 * Forward is clockwise on the page.
 * @param {Api.Move | undefined} move @param {string} to The name of the node that it leads to.
 */
export function way(move, to = "") {
  switch (move) {
    case "MOVE_FORWARD": return "clockwise";
    case "MOVE_BACKWARD": return "anticlockwise";
    case "MOVE_EITHER": return "either way";
    case "MOVE_TO_NODE": return `to ${to}`;
    case "MOVE_NORTH": case "MOVE_EAST": case "MOVE_SOUTH": case "MOVE_WEST": return word(move);
    default: return "";
  }
}

/**
 * Where the algorithm sends it.
 * @param {Api.Scene.Robot} robot
 */
export function told({ move, ways }) {
  return ways?.map(({ text }) => text).join(" or ") ?? way(move);
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * "3,5..7" as ascending numbers.
 * @param {string} text @param {string} what @param {number} most How many there may be.
 */
export function parseNumbers(text, what, most) {
  /** @type {Set<number>} */
  const numbers = new Set();
  for (const item of text.split(",")) {
    const found = /^\s*(\d{1,9})(?:\s*(?:\.{2,3}|[-–…])\s*(\d{1,9}))?\s*$/.exec(item);
    const [first, last] = [Number(found?.[1]), Number(found?.[2] ?? found?.[1])];
    if (!(first <= last)) throw new Error(`${what}: “${item.trim()}” is no number, and no range such as 4..9`);
    for (let number = first; number <= last; ++number) {
      if (numbers.add(number).size > most) throw new Error(`${what}: give at most ${count(most)} numbers`);
    }
  }
  return [...numbers].sort((a, b) => a - b);
}
