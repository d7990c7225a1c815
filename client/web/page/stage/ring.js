// The ring as the ground of the stage. Node 0 is at the top, and forward is clockwise.

import { arrow, svg } from "../lib/dom.js";
import { RADIUS, arrows } from "./glyph.js";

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

/**
 * @param {number} nodes @param {number | undefined} mirrorSum
 * @param {(node: number) => boolean} visited @param {number | undefined} blamed
 */
function backdrop(nodes, mirrorSum, visited, blamed) {
  const parts = [];
  if (mirrorSum !== undefined) {
    const { x, y } = point(mirrorSum / 2 / nodes, EDGE - 30);
    parts.push(svg("path", { class: "axis", d: `M${x} ${y}L${-x} ${-y}` }));
  }
  parts.push(svg("circle", { class: "track", r: RING }));
  const fitting = nodes > 200 ? 13 : 26;
  const numbered = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((every) => nodes / every <= fitting) ?? 1000;
  const every = nodes <= MOST_DRAWN_NODES ? 1 : numbered;
  for (let node = 0; node < nodes; node += every) {
    const { x, y } = point(node / nodes, RING);
    // Marks of a scale must not pass for all the nodes.
    const r = every > 1 ? 2 : Math.min(5, 260 / nodes);
    parts.push(svg("circle", { class: `node${visited(node) ? " visited" : ""}`, cx: x, cy: y, r }));
    if (node % numbered === 0 && nodes - node > numbered / 2) {
      parts.push(svg("text", { class: "number", ...point(node / nodes, RING - 27) }, node));
    }
  }
  if (blamed !== undefined) {
    const { x, y } = point(blamed / nodes, RING);
    parts.push(svg("rect", { class: "blamed", x: x - 19, y: y - 19, width: 38, height: 38, rx: 6 }));
  }
  return parts;
}

/** @param {number} nodes @param {() => number | undefined} mirrorSum @returns {import("./stage.js").Ground} */
export function ringGround(nodes, mirrorSum) {
  /** @param {Api.Scene.Robot[]} robots */
  const placesOf = (robots) => spread(robots.map((robot) => robot.node ?? 0), nodes);
  /** @param {import("./stage.js").Point} pointer */
  const nodeUnder = ({ x, y }) => Math.round((Math.atan2(x, -y) / 2 / Math.PI) * nodes);
  return {
    nodes: nodes >= 3 ? nodes : 0,
    twoLanes: nodes > MOST_ROOMY_NODES,
    backdrop: (robots, visited, blamed) => [...backdrop(Math.min(nodes, 10_000) || 0, mirrorSum(), visited, blamed),
      ...(nodes > MOST_UNPINNED_NODES ? pins(placesOf(robots), nodes) : [])],
    poses(robots) {
      const places = placesOf(robots);
      return robots.map((robot) => {
        const tower = robots.filter((other) => (other.node ?? 0) === (robot.node ?? 0));
        return { turns: places.get(robot.node ?? 0) ?? 0, x: 0, y: -radiusOf(tower.indexOf(robot), tower.length, nodes),
          scale: scaleFor(nodes), arrows: arrows(robot) };
      });
    },
    grab: (home, first) => (pointer) => (home + nodeUnder(pointer) - nodeUnder(first) + 2 * nodes) % nodes,
    after(node, event) {
      const leap = Math.ceil(nodes / 20);
      // As on any slider, up is more.
      const step = { PageUp: leap, PageDown: -leap }[event.key] ?? arrow(event) * (/Up|Down/.test(event.key) ? -1 : 1);
      return step === 0 ? undefined : (node + step + nodes) % nodes;
    },
  };
}
