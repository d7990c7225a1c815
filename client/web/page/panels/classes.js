// The graph of classes of a small problem.

import { ApiError, call } from "../lib/api.js";
import { fill, find, html, rove, svg } from "../lib/dom.js";
import { Job } from "../lib/job.js";
import { layOut } from "../lib/layers.js";
import { SIGNS, failure, toneOf } from "../lib/parts.js";
import { className, counted, sentence, word } from "../lib/words.js";
import { planOf } from "../stage/graph.js";

/** @typedef {Api.GraphClassesResponse.Class} Class */
/** @typedef {import("../lib/layers.js").Spot} Spot */

/** More would be a tangle, and slow to lay out. */
const MOST_DRAWN = 300;
const MOST_SPECKS = 64;
const RADIUS = 17;
const ROW = 100;
const LABEL = 33;
/** On the right, for arrows that go round the side. */
const SIDE = 24;

/** @param {Class} vertex */
function label(vertex) {
  return className(vertex.name).replace(/[ ()]/g, "");
}

/** @param {Class} vertex @param {number} nodes */
function robots(vertex, nodes) {
  return (vertex.positions ?? []).map((node, i, all) => {
    const reach = RADIUS + Math.min(4.5, 9 / (all.length / 2)) * (i - all.indexOf(node));
    const angle = (2 * Math.PI * node) / nodes;
    return svg("circle", {
      class: `dot light-${vertex.name?.lights?.[i] ?? "none"}`, r: 3.2, cx: reach * Math.sin(angle),
      cy: -reach * Math.cos(angle),
    });
  });
}

/**
 * On a graph that is no ring, they stand where they would on the stage.
 * @param {Class} vertex @param {import("../stage/stage.js").Point[]} points
 */
function miniature(vertex, points) {
  const scale = (RADIUS - 3) / Math.max(...points.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
  const specks = points.length > MOST_SPECKS ? [] : points;
  return [
    svg("path", { class: "loop", d: `M${-RADIUS - 2} ${-RADIUS - 2}H${RADIUS + 2}V${RADIUS + 2}H${-RADIUS - 2}z` }),
    svg("path", { class: "specks", d: specks.map(({ x, y }) => `M${scale * x} ${scale * y}h0`).join("") }),
    ...(vertex.positions ?? []).map((node, i, all) => {
      const [{ x, y } = { x: 0, y: 0 }, lift] = [points[node], 2 * (i - all.indexOf(node))];
      const light = vertex.name?.lights?.[i] ?? "none";
      return svg("circle", { class: `dot light-${light}`, r: 3.2, cx: scale * x + lift, cy: scale * y - lift });
    }),
  ];
}

/** @param {Spot} spot */
function levelOf(spot) {
  return 36 + spot.row * ROW;
}

/** @param {Spot[]} way */
function arrowPath(way) {
  return way.map((to, i) => {
    const from = way[i - 1];
    if (!from) return "";
    const [y, end] = [levelOf(from), levelOf(to)];
    // It closes a cycle, and goes round the side. Such arrows leave a circle above those that reach it.
    const [out, far] = [RADIUS + 6, RADIUS + 42];
    if (end <= y) {
      return `M${from.x + out} ${y - 8}C${from.x + far} ${y - 20} ${to.x + far} ${end + 20} ${to.x + out} ${end + 8}`;
    }
    const [top, bottom] = [y + LABEL + 5, end - RADIUS - 9];
    const middle = (top + bottom) / 2;
    // Arrows from different sides end apart.
    const x = to.vertex === undefined ? to.x : to.x + Math.max(-14, Math.min(14, (from.x - to.x) / 10));
    return `${i === 1 ? "M" : "L"}${from.x} ${top}C${from.x} ${middle} ${x} ${middle - 6} ${x} ${bottom}`;
  }).join("");
}

/**
 * @param {Api.GraphClassesResponse} graph @param {import("../stage/stage.js").Point[] | undefined} points
 * @param {number} room @param {(vertex: Class) => void} pick
 */
function picture({ classes = [], problem }, points, room, pick) {
  const column = Math.max(points ? 88 : 56, ...classes.map((vertex) => 6.4 * label(vertex).length + 8));
  const layout = layOut(classes.map((vertex) => vertex.successors ?? []), column, room - SIDE);
  const arrows = layout.arrows.map((way) => svg("path", {
    class: "edge", d: arrowPath(way), "data-class": className(classes[way[0]?.vertex ?? 0]?.name),
  }));
  const vertices = layout.vertices.map((spot, order) => {
    const vertex = classes[spot.vertex ?? 0] ?? {};
    const tone = vertex.verdict ? toneOf(vertex.verdict) : undefined;
    const cost = vertex.worstMoves && `, ${counted(vertex.worstMoves, "move")} at most`;
    const next = (vertex.successors ?? []).map((each) => className(classes[each]?.name)).join(" or ");
    return svg("g", {
      class: `vertex ${tone ?? ""}`, transform: `translate(${spot.x} ${levelOf(spot)})`, role: "button",
      tabindex: order === 0 ? 0 : -1, "data-class": className(vertex.name), onclick: () => pick(vertex),
      onkeydown: (event) => {
        if (!(event instanceof KeyboardEvent) || ![" ", "Enter"].includes(event.key)) return;
        event.preventDefault();
        pick(vertex);
      },
    },
    svg("title", {}, className(vertex.name), vertex.symmetry && `, ${word(vertex.symmetry)}`, ": ",
      word(vertex.verdict) || "no start", cost, next && `; leads to ${next}`),
    svg("rect", { x: 2 - column / 2, y: -RADIUS - 10, width: column - 4, height: RADIUS + LABEL + 17, rx: 8 }),
    ...(points ? miniature(vertex, points)
      : [svg("circle", { class: "loop", r: RADIUS }), ...robots(vertex, problem?.nodes ?? 1)]),
    svg("text", { class: "cost", x: points && -RADIUS - 14 }, vertex.worstMoves ?? (tone && SIGNS[tone])),
    svg("text", { class: "name", y: LABEL - 3 }, label(vertex)));
  });
  const heads = ["head", "head-now"].map((id) => svg("marker", {
    id, viewBox: "0 0 8 8", refX: 6, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse",
    orient: "auto",
  }, svg("path", { d: "M0 .5 8 4 0 7.5z" })));
  const [width, height] = [layout.width + SIDE, layout.rows * ROW];
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "The classes" },
    svg("defs", {}, ...heads), ...arrows, ...vertices);
}

/** @param {import("../explorer.js").Explorer} explorer */
export function addClasses(explorer) {
  const job = new Job("#graph-job");
  const frame = find("#graph", HTMLElement);
  let shownFor = "";
  let marked = "";
  rove(frame, ".vertex");

  function mark() {
    const name = className(explorer.scene?.name);
    if (!explorer.scene || name === marked) return;
    marked = name;
    for (const part of frame.querySelectorAll("[data-class]")) {
      part.setAttribute("aria-current", String(part.getAttribute("data-class") === name));
    }
    const box = frame.querySelector(".vertex[aria-current=true]")?.getBoundingClientRect();
    if (!box) return;
    // scrollIntoView() would move the whole page too.
    const { top, bottom, left, right, width } = frame.getBoundingClientRect();
    if (box.top < top || box.bottom > bottom) frame.scrollTop += box.top - top - ROW;
    if (box.left < left + 60 || box.right > right - 60) frame.scrollLeft += box.left - left - width / 2;
  }

  function load() {
    // The margin is for a scroll bar. By the time of the answer, the tab may be hidden and have no width.
    const room = frame.clientWidth - 18;
    const { name: graphName, places } = explorer.graph;
    const points = graphName ? planOf(graphName, places).points : undefined;
    fill(frame);
    job.run("Drawing", async (signal) => {
      const graph = await call("GraphClasses", { ...explorer.subject, mostClasses: MOST_DRAWN }, signal);
      if (!graph.classes) return fill(frame, html("p", { class: "notice" }, "The algorithm has no start here."));
      fill(frame, picture(graph, points, room,
        ({ name, positions }) => explorer.place({ positions, lights: name?.lights ?? "" })));
      marked = "";
      mark();
    }, (error) => {
      const tooLarge = error instanceof ApiError && error.code === "resource_exhausted";
      const advice = `This page draws up to ${MOST_DRAWN} classes. Choose fewer robots or nodes, or get a larger `
        + "graph from Python.";
      if (tooLarge) fill(frame, html("p", { class: "notice" }, `${sentence(error.message)}. ${advice}`));
      else fill(frame, failure(error), html("button", { onclick: load }, "Try again"));
    });
  }

  explorer.watch(() => {
    if (shownFor && shownFor !== explorer.subjectKey) {
      shownFor = "";
      job.drop();
      fill(frame);
    }
    if (!shownFor && explorer.current && explorer.state.view.tab === "classes") {
      shownFor = explorer.subjectKey;
      load();
    }
    mark();
  });
}
