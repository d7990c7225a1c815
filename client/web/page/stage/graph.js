// A line, a grid, a torus or any other graph as the ground of the stage. A lattice has node 0 at the top left.

import { arrow, svg } from "../lib/dom.js";
import { RADIUS, arrowAt } from "./glyph.js";

/** @typedef {import("./stage.js").Point} Point */

/** From the centre to the furthest wall or node. */
const REACH = 172;
const WIDEST_PITCH = 76;
const MOST_NODES = 10_000;
const MOST_DOTS = 256;
/** From node to node, at the scale 1: a robot, its arrow and the next robot. */
const ROOMY = 48;

/** @type {Record<string, Point>} */
const COMPASS = {
  MOVE_NORTH: { x: 0, y: -1 }, MOVE_EAST: { x: 1, y: 0 }, MOVE_SOUTH: { x: 0, y: 1 }, MOVE_WEST: { x: -1, y: 0 },
};
/** @type {Record<string, string>} */
const KEYS = { ArrowUp: "MOVE_NORTH", ArrowRight: "MOVE_EAST", ArrowDown: "MOVE_SOUTH", ArrowLeft: "MOVE_WEST" };

/** @param {Point} from @param {Point} to */
const apart = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);
/** @param {Point} from @param {Point} to */
const bearing = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
/** @param {Point} from @param {Point} to */
const line = (from, to) => `M${from.x} ${from.y}L${to.x} ${to.y}`;

/**
 * What differs between a lattice and a listed graph.
 * @typedef {object} Plan
 * @property {Point[]} points By node.
 * @property {number} pitch Between the closest two.
 * @property {() => SVGElement[]} lines The edges, walls and names.
 * @property {(node: number, key: string) => number | undefined} after
 */

/** @param {string} kind @param {number} rows @param {number} columns @returns {Plan} */
function lattice(kind, rows, columns) {
  const pitch = Math.min(WIDEST_PITCH, (2 * REACH) / Math.max(rows, columns));
  /** @param {number} row @param {number} column */
  const cell = (row, column) => ({ x: pitch * (column + 0.5 - columns / 2), y: pitch * (row + 0.5 - rows / 2) });
  /** @param {number} count @param {(i: number) => string} path */
  const each = (count, path) => Array.from({ length: count }, (_, i) => path(i)).join("");
  /** @param {number} out How far the lines pass the outer nodes, in edges. */
  const tracks = (out) => each(rows, (row) => line(cell(row, -out), cell(row, columns - 1 + out)))
    + each(columns, (column) => line(cell(-out, column), cell(rows - 1 + out, column)));
  /** @param {number} count @param {number} room */
  const marks = (count, room) => {
    const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => step * pitch >= room) ?? 1000;
    return Array.from({ length: Math.ceil(count / every) }, (_, i) => i * every);
  };
  const [from, to] = [cell(-0.5, -0.5), cell(rows - 0.5, columns - 0.5)];
  const walls = kind === "line" ? `M${from.x} -20v40M${to.x} -20v40`
    : `M${from.x} ${from.y}H${to.x}V${to.y}H${from.x}z`;
  return {
    pitch,
    points: Array.from({ length: rows * columns }, (_, node) => cell(Math.floor(node / columns), node % columns)),
    lines: () => [
      svg("path", kind === "torus" ? { class: "wrap", d: tracks(0.5) } : { class: "wall", d: walls }),
      svg("path", { class: `track${pitch < 22 ? " fine" : ""}`, d: tracks(0) }),
      ...marks(columns, 14 + 5 * String(columns).length).map((column) =>
        svg("text", { class: "number", x: cell(0, column).x, y: kind === "line" ? 32 : from.y - 12 }, column)),
      ...(kind === "line" ? [] : marks(rows, 20)).map((row) =>
        svg("text", { class: "number west", x: from.x - 5, y: cell(row, 0).y }, row * columns)),
    ],
    after(node, key) {
      const way = COMPASS[KEYS[key] ?? ""];
      if (!way) return undefined;
      const [row, column] = [Math.floor(node / columns) + way.y, (node % columns) + way.x];
      const inside = row >= 0 && row < rows && column >= 0 && column < columns;
      return inside || kind === "torus" ? ((row + rows) % rows) * columns + ((column + columns) % columns) : node;
    },
  };
}

/**
 * The middle of the widest gap between these angles.
 * @param {number[]} angles
 */
function freeSide(angles) {
  const gaps = [...angles].sort((a, b) => a - b).map((angle, i, all) =>
    ({ angle, width: (all[i + 1] ?? (all[0] ?? 0) + 2 * Math.PI) - angle }));
  const widest = gaps.reduce((best, gap) => (gap.width > best.width + 0.01 ? gap : best), { angle: 0, width: 0 });
  return widest.angle + widest.width / 2;
}

/** @param {Api.PlayResponse.Place[]} places @returns {Plan} */
function listed(places) {
  const reach = REACH - Math.min(70, 10 + 5 * Math.max(0, ...places.map(({ name = "" }) => name.length)));
  const points = places.map(({ x = 0, y = 0 }) => ({ x: reach * x, y: reach * y }));
  const pitch = Math.min(WIDEST_PITCH, ...points.flatMap((to, i) => points.slice(0, i).map((from) => apart(from, to))));
  /** @param {number} node */
  const around = (node) => (places[node]?.neighbours ?? []).flatMap((other) => points[other] ?? []);
  return {
    pitch,
    points,
    lines: () => [
      svg("path", {
        class: "track", d: points.flatMap((from, node) => around(node).map((to) => line(from, to))).join(""),
      }),
      ...points.map((from, node) => {
        const side = freeSide(around(node).map((to) => bearing(from, to)));
        const [x, y, out] = [Math.cos(side), Math.sin(side), 11 + RADIUS * scaleAt(pitch)];
        return svg("text", {
          class: `number${x > 0.5 ? " east" : x < -0.5 ? " west" : ""}`, x: from.x + (out - 4) * x, y: from.y + out * y,
        }, places[node]?.name);
      }),
    ],
    after(node, key) {
      const step = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 }[key];
      return step && (node + step + places.length) % places.length;
    },
  };
}

/**
 * Robots shrink as nodes crowd, and first give up the shafts of their arrows.
 * @param {number} pitch
 */
function scaleAt(pitch) {
  return Math.min(1.15, Math.max(pitch / ROOMY, Math.min(pitch / (2 * RADIUS), 0.62), 0.3));
}

/** @param {Plan} plan @param {Api.Scene.Robot} robot @param {Api.Scene.Robot[]} all @param {boolean} short */
function arrowsOf({ points }, robot, all, short) {
  /** @param {Api.Scene.Robot} each */
  const headings = ({ node = 0, pending, pendingTo, ways = [] }) =>
    (pendingTo === undefined ? ways : [{ move: pending, node: pendingTo }]).flatMap((way) => {
      const [from, to, step] = [points[node], points[way.node ?? -1], COMPASS[way.move ?? ""]];
      return step ? [Math.atan2(step.y, step.x)] : from && to ? [bearing(from, to)] : [];
    });
  const here = points[robot.node ?? 0];
  return headings(robot).map((angle) => {
    // Two that face each other keep to their own sides.
    const faced = all.some((other) => {
      const there = points[other.node ?? 0];
      return here && there && there !== here && Math.cos(bearing(here, there) - angle) > 0.999
        && headings(other).some((back) => Math.cos(back - angle) < -0.999);
    });
    return arrowAt(angle, robot.pendingTo === undefined ? "told" : "pending", short, faced ? 5 : 0);
  });
}

/**
 * Empty while only the server can say what it looks like.
 * @param {string} name As in "grid:3x4". @param {Api.PlayResponse.Place[]} places
 */
export function planOf(name, places = []) {
  const [, kind = "", rows = "1", columns = "0"] = /^(line|grid|torus):(?:(\d+)x)?(\d+)$/.exec(name) ?? [];
  const nodes = Number(rows) * Number(columns);
  return nodes > 0 && nodes <= MOST_NODES ? lattice(kind, Number(rows), Number(columns)) : listed(places);
}

/** @param {Plan} plan @returns {import("./stage.js").Ground} */
export function graphGround(plan) {
  const { points, pitch } = plan;
  const scale = scaleAt(pitch);
  const lines = plan.lines();
  /** @param {number} node */
  const at = (node) => points[node] ?? { x: 0, y: 0 };
  return {
    nodes: points.length,
    // Across a torus, a robot would seem to pass all the nodes between.
    longestGlide: points.length > 0 && lines[0]?.matches(".wrap") ? 1.5 * pitch : Infinity,
    backdrop(_, visited, blamed) {
      const dots = points.length > MOST_DOTS
        ? [svg("path", { class: "visits", "stroke-width": 0.36 * pitch,
          d: points.map(({ x, y }, node) => (visited(node) ? `M${x} ${y}h0` : "")).join("") })]
        : points.map(({ x, y }, node) =>
          svg("circle", { class: `node${visited(node) ? " visited" : ""}`, cx: x, cy: y, r: Math.min(5, pitch / 5) }));
      const half = 19 * scale;
      return [...lines, ...dots, blamed !== undefined && svg("rect", {
        class: "blamed", x: at(blamed).x - half, y: at(blamed).y - half, width: 2 * half, height: 2 * half, rx: 4,
      })];
    },
    poses: (robots) => robots.map((robot) => {
      const tower = robots.filter((other) => (other.node ?? 0) === (robot.node ?? 0));
      // A tower fans out about its node, and stays nearer to it than to any other.
      const size = tower.length > 1 ? scale * Math.max(0.55, 1 - 0.08 * tower.length) : scale;
      const out = tower.length === 1 ? 0
        : Math.min(0.35 * pitch, (0.85 * RADIUS * size) / Math.sin(Math.PI / tower.length));
      const angle = 2 * Math.PI * (tower.indexOf(robot) / tower.length + 3 / 8);
      const { x, y } = at(robot.node ?? 0);
      return { turns: 0, x: x + out * Math.cos(angle), y: y + out * Math.sin(angle), scale: size,
        arrows: arrowsOf(plan, robot, robots, pitch < 0.9 * ROOMY * scale) };
    }),
    grab: (home, first) => (pointer) => {
      const aim = { x: at(home).x + pointer.x - first.x, y: at(home).y + pointer.y - first.y };
      return points.reduce((best, point, node) => (apart(point, aim) < apart(at(best), aim) ? node : best), home);
    },
    after: (node, event) => (arrow(event) === 0 ? undefined : plan.after(node, event.key)),
  };
}
