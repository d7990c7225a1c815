// All that a link holds. docs/how-to/explorer.md gives its fields, which old links rely on.

import { kindOf, movedTo, sizeOf, whereOf } from "./graphs.js";
import { parseSteps, stepsText } from "./steps.js";
import { enumOf, word } from "./words.js";

/**
 * @typedef {object} State
 * @property {Record<string, string>} model By the names of the form. With rules, only what overrides them.
 * @property {"strategy" | "rules"} source
 * @property {string} rules
 * @property {string} strategyId Pins the strategy that the steps were played against.
 * @property {Api.Configuration | undefined} start
 * @property {Api.Run.Step[]} steps
 * @property {number} at The scene on show.
 * @property {Record<string, string>} view The tab, what its fields hold, and which results are on show.
 */

/** Each with the value that the server assumes. */
export const MODEL_FIELDS = {
  robots: "", nodes: "", graph: "", scheduler: "fsync", task: "gather", multiplicity: "strong", visibility: "",
  colours: "1", crashes: "0", chirality: "", opaque: "", exclusive: "", starts: "", "any-start": "", method: "",
};

/** These choose among strategies, and mean nothing to rules. */
export const STRATEGY_FIELDS = ["starts", "any-start", "method"];

export const VIEW_FIELDS = {
  tab: "robots", adversary: "worst", speed: "", check: "", "verify-nodes": "", summary: "", grid: "",
  "sweep-robots": "3..5", "sweep-nodes": "6..11", "sweep-seconds": "10", "sweep-schedulers": "fsync,ssync",
  "sweep-sizes": "3..4",
};

const RUN_FIELDS = ["source", "rules", "strategy", "on", "lights", "steps", "step", "v"];

/** @returns {State} */
export function firstState() {
  return { model: { robots: "4", nodes: "11" }, source: "strategy", rules: "", strategyId: "",
    start: undefined, steps: [], at: 0, view: { ...VIEW_FIELDS } };
}

/**
 * A field that `model` lacks stays unset, for a rule file to state. The server checks all values.
 * @param {Record<string, string>} model @param {Api.Configuration} [placed]
 * @returns {Api.Problem}
 */
export function problemOf(model, placed) {
  /** @param {string} name */
  const number = (name) => (name in model ? Number(model[name]) : undefined);
  /** @param {string} name @param {string} prefix @returns {any} */
  const named = (name, prefix = name.toUpperCase()) => (model[name] ? enumOf(prefix, model[name] ?? "") : undefined);
  /** @param {string} name */
  const flag = (name) => (name in model ? Boolean(model[name]) : undefined);
  const starts = model.starts === "placed" ? placed && { list: [placed] }
    : model.starts ? { kind: named("starts", "KIND") } : undefined;
  return {
    robots: number("robots"), ...(model.graph ? { graphs: [model.graph] } : { nodes: number("nodes") }),
    scheduler: named("scheduler"), task: named("task"),
    multiplicity: named("multiplicity"), visibility: number("visibility"), colours: number("colours"),
    crashes: number("crashes"), chirality: flag("chirality"), opaque: flag("opaque"), exclusive: flag("exclusive"),
    starts, anyStart: model["any-start"] ? true : undefined, method: named("method"),
  };
}

/**
 * The way back, without the ring or graph and the fields that choose a strategy.
 * @param {Api.Problem} problem
 */
export function modelOf(problem) {
  return {
    robots: String(problem.robots ?? ""),
    scheduler: word(problem.scheduler) || MODEL_FIELDS.scheduler, task: word(problem.task) || MODEL_FIELDS.task,
    multiplicity: word(problem.multiplicity) || MODEL_FIELDS.multiplicity,
    visibility: String(problem.visibility || ""), colours: String(problem.colours ?? 1),
    crashes: String(problem.crashes ?? 0), chirality: problem.chirality ? "yes" : "",
    opaque: problem.opaque ? "yes" : "", exclusive: problem.exclusive ? "yes" : "",
  };
}

/** @param {Record<string, string>} fields @param {(name: string) => boolean} wanted */
export function only(fields, wanted) {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => wanted(name)));
}

/** @param {Record<string, string>} fields @param {Record<string, string>} usual */
export function unusual(fields, usual) {
  return only(fields, (name) => fields[name] !== usual[name]);
}

/** @param {State} state */
export function toFragment(state) {
  const given = unusual({
    source: state.source, strategy: state.strategyId, on: state.start?.positions?.join(".") ?? "",
    lights: state.start?.lights ?? "", steps: stepsText(state.steps), step: String(state.at),
    ...state.view, rules: state.rules,
  }, { source: "strategy", strategy: "", on: "", lights: "", steps: "", step: "0", ...VIEW_FIELDS, rules: "" });
  // Mail programs cut a full stop off a link, and a cut link must not pass for a whole one.
  return new URLSearchParams({ ...state.model, ...given, v: "1" }).toString();
}

/** @param {URLSearchParams} link @returns {State} */
export function fromFragment(link) {
  if ([...link].length === 0) return firstState();
  if (link.get("v") !== "1") throw new Error(link.has("v") ? "it is from a later version" : "its end is missing");
  const known = [...Object.keys({ ...MODEL_FIELDS, ...VIEW_FIELDS }), ...RUN_FIELDS];
  const unknown = [...link.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`“${unknown}” is no field of a link`);
  if (!["rules", "strategy"].includes(link.get("source") ?? "strategy")) {
    throw new Error(`source is “${link.get("source")}”, and not “rules” or “strategy”`);
  }
  /** @param {object} fields */
  const those = (fields) => only(Object.fromEntries(link), (name) => Object.hasOwn(fields, name));
  /** @param {string} text */
  const whole = (text) => {
    if (!/^\d{1,9}$/.test(text)) throw new Error(`“${text}” is no number`);
    return Number(text);
  };
  const model = those(MODEL_FIELDS);
  for (const name of ["robots", "nodes", "visibility", "colours", "crashes"]) whole(model[name] || "0");
  for (const name of ["chirality", "opaque", "exclusive", "any-start"]) {
    if (model[name] && model[name] !== "yes") throw new Error(`${name} is “${model[name]}”, and not “yes” or empty`);
  }
  if (model.graph && model.nodes) throw new Error("it has both a graph and the nodes of a ring");
  if (model.graph && !model.graph.includes(":")) throw new Error(`graph is “${model.graph}”, and not as in “grid:3x4”`);
  if (model.graph && kindOf(model) === "ring") whole(sizeOf(model));
  const positions = link.get("on")?.split(".").map(whole);
  return {
    model: model.graph ? movedTo(model, whereOf(model)) : model,
    source: link.get("source") === "rules" ? "rules" : "strategy",
    rules: link.get("rules") ?? "",
    strategyId: link.get("strategy") ?? "",
    start: positions && { positions, lights: link.get("lights") ?? "" },
    steps: link.has("steps") ? parseSteps(link.get("steps") ?? "") : [],
    at: whole(link.get("step") ?? "0"),
    view: { ...VIEW_FIELDS, ...those(VIEW_FIELDS) },
  };
}
