// How a robot looks, on the ring and beside it. The ring's tangent is the x axis.

import { html, svg } from "../lib/dom.js";
import { kindOf } from "../lib/graphs.js";

/** Of its body. */
export const RADIUS = 13;

/** @param {number} side 1 for clockwise. @param {string} kind */
function arrow(side, kind) {
  return svg("g", { class: `arrow ${kind} ${side > 0 ? "outer" : "inner"}`, transform: `scale(${side} 1)` },
    svg("path", { class: "shaft", d: "M14.5 0H26" }), svg("path", { class: "head", d: "M26-3.6 33 0l-7 3.6z" }));
}

/**
 * On a graph that is no ring.
 * @param {number} angle @param {string} kind @param {boolean} short Only its head. @param {number} aside
 */
export function arrowAt(angle, kind, short, aside) {
  return svg("g", { class: `arrow ${kind}`, transform: `rotate(${(angle * 180) / Math.PI}) translate(0 ${aside})` },
    ...(short ? [svg("path", { class: "head", d: "M14-5.5 22 0l-8 5.5z" })] : arrow(1, kind).children));
}

/**
 * As in figures: solid for a move that it would choose, and dashed for one that is pending.
 * @param {Api.Scene.Robot} robot
 */
export function arrows(robot) {
  const pending = robot.pending === "MOVE_FORWARD" || robot.pending === "MOVE_BACKWARD";
  const move = pending ? robot.pending : robot.move;
  const sides = move === "MOVE_EITHER" ? [1, -1] : move === "MOVE_FORWARD" ? [1] : move === "MOVE_BACKWARD" ? [-1] : [];
  return sides.map((side) => arrow(side, pending ? "pending" : "told"));
}

/**
 * Named as in figures: "b2" is robot 2 with the light b.
 * @param {Api.Scene.Robot} robot @param {number | string} number
 */
export function body(robot, number) {
  return svg("g", { class: `body light-${robot.light ?? "none"}${robot.crashed ? " crashed" : ""}` },
    svg("circle", { r: RADIUS }),
    robot.crashed && svg("path", { class: "cross", d: "M-13-13l6 6M13 13l-6-6M13-13l-6 6M-13 13l6-6" }),
    svg("text", { class: robot.light && String(number).length > 1 ? "small" : undefined }, robot.light, number));
}

/** @param {SVGElement[]} parts @param {number} width */
export function icon(parts, width = 30) {
  const viewBox = `${-width / 2} -15 ${width} 30`;
  return svg("svg", { class: "glyph", viewBox, width, height: 30, "aria-hidden": "true" }, ...parts);
}

/**
 * Only the signs that this model can show.
 * @param {Api.Problem} problem
 */
export function legend(problem) {
  /** @param {Api.Scene.Robot} robot @param {string} text */
  const entry = (robot, text) => html("li", {}, icon([...arrows(robot), body(robot, "")], 70), text);
  /** @param {SVGElement} part @param {string} text */
  const sign = (part, text) => html("li", {}, icon([part]), text);
  const kind = kindOf({ graph: problem.graphs?.[0] ?? "" });
  return [
    entry({ move: "MOVE_FORWARD" }, "would move"),
    (!problem.chirality || kind !== "ring") && entry({ move: "MOVE_EITHER" }, "disoriented"),
    problem.scheduler === "SCHEDULER_ASYNC" && entry({ pending: "MOVE_FORWARD" }, "move pending"),
    Boolean(problem.crashes) && entry({ crashed: true }, "crashed"),
    kind === "ring" && sign(svg("path", { class: "axis", d: "M-14 0h28" }), "axis"),
    ["line", "grid"].includes(kind) && sign(svg("path", { class: "wall", d: "M-14 0h28" }), "wall"),
    kind === "torus" && sign(svg("path", { class: "wrap", d: "M-14 0h28" }), "joins the opposite side"),
    problem.task !== "TASK_GATHER" && sign(svg("circle", { class: "node visited", r: 5 }), "visited"),
  ];
}
