// The robots on their ring or graph, where they can be dragged.

import { dress, fill, find, svg } from "../lib/dom.js";
import { nodeName } from "../lib/graphs.js";
import { told } from "../lib/words.js";
import { RADIUS, body } from "./glyph.js";
import { graphGround, planOf } from "./graph.js";
import { ringGround } from "./ring.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */
/** @typedef {{x: number, y: number}} Point From the centre. */
/** @typedef {Point & {turns: number, scale: number, arrows: SVGElement[]}} Pose The turn is about the centre. */

/**
 * @typedef {object} Ground
 * @property {number} nodes 0 if there is nothing to stand on.
 * @property {boolean} [twoLanes]
 * @property {number} [longestGlide] A robot that goes further jumps.
 * @property {(robots: Api.Scene.Robot[], visited: (node: number) => boolean, blamed: number | undefined)
 *   => import("../lib/dom.js").Child[]} backdrop
 * @property {(robots: Api.Scene.Robot[]) => Pose[]} poses
 * @property {(home: number, first: Point) => (pointer: Point) => number} grab The node that a drag leads to. A robot
 *   may cover many nodes, and must not jump to the pointer.
 * @property {(node: number, event: KeyboardEvent) => number | undefined} after The node that a key leads to.
 */

/** Keeps its element from scene to scene, so that it glides and keeps the focus. */
class Piece {
  #turned = svg("g");
  #upright = svg("g", { class: "upright" });
  element = svg("g", { class: "robot", tabindex: 0, role: "slider", "aria-valuemin": 0 },
    svg("circle", { class: "halo", r: RADIUS + 7 }), this.#turned, this.#upright);
  /** Unwrapped, so that it takes the short way past node 0. */
  #turns = 0;
  #last = { x: 0, y: 0 };

  /**
   * @param {Api.Scene.Robot} robot @param {number} number @param {Ground} ground
   * @param {Pose} pose @param {string} name Of its node.
   */
  draw(robot, number, { nodes, longestGlide = Infinity }, { turns, x, y, scale, arrows }, name) {
    const glide = Math.hypot(x - this.#last.x, y - this.#last.y);
    if (glide > 0) this.element.classList.toggle("jumps", glide > longestGlide);
    this.#last = { x, y };
    this.#turns = turns + Math.round(this.#turns - turns);
    this.element.style.transform = `rotate(${this.#turns}turn) translate(${x}px, ${y}px) scale(${scale})`;
    this.#upright.style.transform = `rotate(${-this.#turns}turn)`;
    fill(this.#turned, ...arrows);
    fill(this.#upright, body(robot, number));
    const doing = robot.crashed ? ", crashed" : told(robot) && `, told to go ${told(robot)}`;
    dress(this.element, {
      "aria-label": `Robot ${number}`, "aria-valuemax": nodes - 1, "aria-valuenow": robot.node ?? 0,
      "aria-valuetext": `node ${name}${robot.light ? `, light ${robot.light}` : ""}${doing}`,
    });
  }
}

/** @param {Explorer} explorer */
export function addStage(explorer) {
  const root = find("#ring", SVGSVGElement);
  const backdrop = svg("g", { "aria-hidden": "true" });
  const layer = svg("g");
  root.append(backdrop, layer);
  /** @type {Piece[]} */
  let pieces = [];
  /** @type {Api.Scene.Robot[]} */
  let robots = [];
  let ground = ringGround(0, () => undefined);
  let groundFor = "";
  /** @type {{robot: number, node: number, follow: (pointer: Point) => number} | undefined} */
  let dragged;

  /** @param {number} robot @param {number} node */
  function put(robot, node) {
    explorer.place({
      positions: robots.map((each, i) => (i === robot ? node : each.node ?? 0)),
      lights: robots.map((each) => each.light ?? "").join(""),
    });
  }

  /** @param {PointerEvent} event */
  function pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(root.getScreenCTM()?.inverse());
  }

  /** @param {number} robot */
  function newPiece(robot) {
    const piece = new Piece();
    const { element } = piece;
    const home = () => robots[robot]?.node ?? 0;
    element.addEventListener("keydown", (event) => {
      const node = ground.after(home(), event);
      if (node === undefined) return;
      event.preventDefault();
      if (node !== home()) put(robot, node);
    });
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      dragged = { robot, node: home(), follow: ground.grab(home(), pointOf(event)) };
      explorer.setPlaying(false);
    });
    element.addEventListener("pointermove", (event) => {
      if (dragged?.robot !== robot) return;
      dragged.node = dragged.follow(pointOf(event));
      draw();
    });
    for (const type of ["pointerup", "pointercancel"]) {
      element.addEventListener(type, () => {
        const node = type === "pointerup" ? dragged?.node ?? home() : home();
        dragged = undefined;
        if (node === home()) draw();
        else put(robot, node);
      });
    }
    // Browsers ignore touch-action on the parts of an SVG.
    element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    return piece;
  }

  /** While the server has not answered, or if it refuses, robots stand where they were put. */
  function robotsNow() {
    const { start, steps, at } = explorer.state;
    if (explorer.scene) return explorer.scene.robots ?? [];
    const step = explorer.run?.steps?.[at - 1];
    if (step) return step.positions?.map((node, i) => ({ node, light: step.lights?.[i] })) ?? [];
    if (steps.length > 0 && !explorer.error && !explorer.current) return robots;
    return start?.positions?.map((node, i) => ({ node, light: start.lights?.[i] })) ?? [];
  }

  function draw() {
    const { graph, state: { model, at }, scene, answer, run } = explorer;
    const asked = JSON.stringify([graph.name || model.nodes, graph.places?.length]);
    if (asked !== groundFor) {
      ground = graph.name ? graphGround(planOf(graph.name, graph.places))
        : ringGround(Number(model.nodes), () => explorer.scene?.mirrorSum);
    }
    robots = ground.nodes > 0 ? robotsNow() : [];
    const fresh = asked !== groundFor || pieces.length !== robots.length;
    groundFor = asked;
    if (fresh) pieces = robots.map((_, robot) => newPiece(robot));
    // Its ways lead on from the node that it was taken from.
    const shown = robots.map((robot, i) => (dragged?.robot === i && dragged.node !== (robot.node ?? 0)
      ? { ...robot, node: dragged.node, ways: undefined, pendingTo: undefined } : robot));
    const visited = (/** @type {number} */ node) => Boolean(scene) && (answer?.firstVisits?.[node] ?? Infinity) <= at;
    fill(backdrop, ...ground.backdrop(shown, visited, explorer.atEnd ? run?.violation?.node : undefined));
    ground.poses(shown).forEach((pose, i) => {
      const robot = shown[i] ?? {};
      pieces[i]?.draw(robot, i, ground, pose, nodeName(graph, robot.node));
    });
    if (fresh) fill(layer, ...pieces.map((piece) => piece.element));
    root.classList.toggle("two-lanes", Boolean(ground.twoLanes));
    root.classList.toggle("dragging", dragged !== undefined);
  }

  explorer.watch(draw);
}
