// The ring, with robots to drag. Node 0 is at the top, and forward is clockwise.

import { arrow, dress, fill, find, svg } from "../lib/dom.js";
import { way } from "../lib/words.js";
import { RADIUS, arrows, body } from "./glyph.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */

const RING = 128;
const EDGE = 197;
const MOST_DRAWN_NODES = 150;
/** On a larger ring, the arrows of two robots that face each other would merge. */
const MOST_ROOMY_NODES = 11;
/** On a larger ring, robots on neighbouring nodes would overlap. They stand outside it, each pinned to its node. */
const MOST_UNPINNED_NODES = 32;
const PINNED = RING + 30;
/** Between the centres of two pinned robots, with room for an arrow. */
const CLEARANCE = 38;

/** @param {number} turns @param {number} radius */
function point(turns, radius) {
  return { x: radius * Math.sin(2 * Math.PI * turns), y: -radius * Math.cos(2 * Math.PI * turns) };
}

/**
 * Robots shrink as nodes crowd, but stay large enough to read and to grab.
 * @param {number} nodes
 */
function scaleFor(nodes) {
  return nodes > MOST_UNPINNED_NODES ? 0.85 : Math.max(0.72, Math.min(1.15, 22 / nodes));
}

/**
 * Where to draw the robots of each occupied node, in turns: in their order, clear of each other, and near the node.
 * @param {number[]} occupied @param {number} nodes
 */
function spread(occupied, nodes) {
  const sorted = [...new Set(occupied)].sort((a, b) => a - b);
  const room = nodes > MOST_UNPINNED_NODES ? Math.min(CLEARANCE / (2 * Math.PI * PINNED), 1 / sorted.length) : 0;
  // The members of a group stand in a row, around the mean of their nodes.
  const groups = sorted.map((node) => ({ members: [node], middle: node / nodes }));
  for (let i = 0; i < groups.length && groups.length > 1; ++i) {
    const next = (i + 1) % groups.length;
    const [one, other] = [groups[i], groups[next]];
    if (!one || !other) continue;
    const members = [...one.members, ...other.members];
    const apart = other.middle + (next === 0 ? 1 : 0) - one.middle;
    if (apart >= (room * members.length) / 2) continue;
    groups[i] = { members, middle: one.middle + (apart * other.members.length) / members.length };
    groups.splice(next, 1);
    i = -1;
  }
  return new Map(groups.flatMap(({ members, middle }) =>
    members.map((node, i) => [node, middle + room * (i - (members.length - 1) / 2)])));
}

/** @param {Map<number, number>} places As of `spread`. @param {number} nodes */
function pins(places, nodes) {
  return [...places].flatMap(([node, turns]) => {
    const foot = point(node / nodes, RING);
    // A straight line to a robot that a crowd has pushed far would cut through the ring.
    const aside = turns - node / nodes - Math.round(turns - node / nodes);
    const bends = Math.ceil(Math.abs(aside) * 100);
    const spiral = Array.from({ length: bends }, (_, i) =>
      point(node / nodes + (aside * (i + 1)) / bends, RING + ((PINNED - RADIUS - RING) * (i + 1)) / bends));
    const points = [foot, ...spiral, point(turns, PINNED)].map(({ x, y }) => `${x},${y}`).join(" ");
    return [svg("polyline", { class: "pin", points }),
      svg("circle", { class: "foot", cx: foot.x, cy: foot.y, r: 2.5 })];
  });
}

/**
 * How far from the centre a robot of a tower stands.
 * @param {number} floor From 0. @param {number} floors @param {number} nodes
 */
function radiusOf(floor, floors, nodes) {
  const base = nodes > MOST_UNPINNED_NODES ? PINNED : RING;
  if (floors === 1) return base;
  const size = RADIUS * scaleFor(nodes);
  // A tall tower grows inward too, so that each number stays in sight.
  const pitch = Math.max(1.5 * size, Math.min(2 * size + 1, (EDGE - base - size) / (floors - 1)));
  const top = Math.min(base + pitch * (floors - 1), EDGE - size);
  const bottom = Math.max(top - pitch * (floors - 1), 2 * size);
  return bottom + ((top - bottom) * floor) / (floors - 1);
}

/** @param {Explorer} explorer @param {number} nodes */
function backdrop(explorer, nodes) {
  const { scene, run } = explorer;
  const parts = [];
  if (scene?.mirrorSum !== undefined) {
    const { x, y } = point(scene.mirrorSum / 2 / nodes, EDGE - 30);
    parts.push(svg("path", { class: "axis", d: `M${x} ${y}L${-x} ${-y}` }));
  }
  parts.push(svg("circle", { class: "track", r: RING }));
  const fitting = nodes > 200 ? 13 : 26;
  const numbered = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((every) => nodes / every <= fitting) ?? 1000;
  const every = nodes <= MOST_DRAWN_NODES ? 1 : numbered;
  for (let node = 0; node < nodes; node += every) {
    const { x, y } = point(node / nodes, RING);
    const visited = scene && (explorer.answer?.firstVisits?.[node] ?? Infinity) <= explorer.state.at;
    // Marks of a scale must not pass for all the nodes.
    const r = every > 1 ? 2 : Math.min(5, 260 / nodes);
    parts.push(svg("circle", { class: `node${visited ? " visited" : ""}`, cx: x, cy: y, r }));
    if (node % numbered === 0 && nodes - node > numbered / 2) {
      parts.push(svg("text", { class: "number", ...point(node / nodes, RING - 27) }, node));
    }
  }
  const blamed = explorer.atEnd ? run?.violation?.node : undefined;
  if (blamed !== undefined) {
    const { x, y } = point(blamed / nodes, RING);
    parts.push(svg("rect", { class: "blamed", x: x - 19, y: y - 19, width: 38, height: 38, rx: 6 }));
  }
  return parts;
}

/** Keeps its element from scene to scene, so that it glides and keeps the focus. */
class Piece {
  #turned = svg("g");
  #upright = svg("g", { class: "upright" });
  element = svg("g", { class: "robot", tabindex: 0, role: "slider", "aria-valuemin": 0 },
    svg("circle", { class: "halo", r: RADIUS + 7 }), this.#turned, this.#upright);
  /** Unwrapped, so that it takes the short way past node 0. */
  #turns = 0;

  /**
   * @param {Api.Scene.Robot} robot @param {number} number @param {number} nodes
   * @param {number} turns @param {number} radius
   */
  draw(robot, number, nodes, turns, radius) {
    this.#turns = turns + Math.round(this.#turns - turns);
    this.element.style.transform = `rotate(${this.#turns}turn) translateY(${-radius}px) scale(${scaleFor(nodes)})`;
    this.#upright.style.transform = `rotate(${-this.#turns}turn)`;
    fill(this.#turned, ...arrows(robot));
    fill(this.#upright, body(robot, number));
    const doing = robot.crashed ? ", crashed" : way(robot.move) && `, told to go ${way(robot.move)}`;
    dress(this.element, {
      "aria-label": `Robot ${number}`, "aria-valuemax": nodes - 1, "aria-valuenow": robot.node ?? 0,
      "aria-valuetext": `node ${robot.node ?? 0}${robot.light ? `, light ${robot.light}` : ""}${doing}`,
    });
  }
}

/** @param {Explorer} explorer */
export function addRing(explorer) {
  const root = find("#ring", SVGSVGElement);
  const ground = svg("g", { "aria-hidden": "true" });
  const layer = svg("g");
  root.append(ground, layer);
  /** @type {Piece[]} */
  let pieces = [];
  /** @type {Api.Scene.Robot[]} */
  let robots = [];
  let nodes = 0;
  /** @type {{robot: number, node: number, grip: number} | undefined} */
  let dragged;

  /** @param {number} robot @param {number} node */
  function put(robot, node) {
    explorer.place({
      positions: robots.map((each, i) => (i === robot ? node : each.node ?? 0)),
      lights: robots.map((each) => each.light ?? "").join(""),
    });
  }

  /** @param {PointerEvent} event */
  function nodeUnder(event) {
    const box = root.getBoundingClientRect();
    const angle = Math.atan2(event.clientX - box.x - box.width / 2, box.y + box.height / 2 - event.clientY);
    return (Math.round((angle / 2 / Math.PI) * nodes) + nodes) % nodes;
  }

  /** @param {number} robot */
  function newPiece(robot) {
    const piece = new Piece();
    const { element } = piece;
    const home = () => robots[robot]?.node ?? 0;
    element.addEventListener("keydown", (event) => {
      const leap = Math.ceil(nodes / 20);
      // As on any slider, up is more.
      const step = { PageUp: leap, PageDown: -leap }[event.key] ?? arrow(event) * (/Up|Down/.test(event.key) ? -1 : 1);
      if (step === 0) return;
      event.preventDefault();
      put(robot, (home() + step + nodes) % nodes);
    });
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      // On a large ring a robot covers many nodes, and must not jump to the pointer.
      dragged = { robot, node: home(), grip: home() - nodeUnder(event) };
      explorer.setPlaying(false);
    });
    element.addEventListener("pointermove", (event) => {
      if (dragged?.robot !== robot) return;
      dragged.node = (nodeUnder(event) + dragged.grip + nodes) % nodes;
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
    const asked = Number(explorer.state.model.nodes);
    const fresh = nodes !== asked || pieces.length !== robotsNow().length;
    nodes = asked;
    robots = nodes >= 3 ? robotsNow() : [];
    if (fresh) pieces = robots.map((_, robot) => newPiece(robot));
    const shown = robots.map((robot, i) => (dragged?.robot === i ? { ...robot, node: dragged.node } : robot));
    const places = spread(shown.map((robot) => robot.node ?? 0), nodes);
    fill(ground, ...backdrop(explorer, Math.min(nodes, 10_000) || 0),
      ...(nodes > MOST_UNPINNED_NODES ? pins(places, nodes) : []));
    shown.forEach((robot, i) => {
      const tower = shown.filter((other) => (other.node ?? 0) === (robot.node ?? 0));
      const radius = radiusOf(tower.indexOf(robot), tower.length, nodes);
      pieces[i]?.draw(robot, i, nodes, places.get(robot.node ?? 0) ?? 0, radius);
    });
    if (fresh) fill(layer, ...pieces.map((piece) => piece.element));
    root.classList.toggle("two-lanes", nodes > MOST_ROOMY_NODES);
    root.classList.toggle("dragging", dragged !== undefined);
  }

  explorer.watch(draw);
}
