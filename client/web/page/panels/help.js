// What each option means: all in a dialog, and the chosen one as its field's tooltip.

import { fill, find, html, onClick } from "../lib/dom.js";

/**
 * By the name of the field: what it sets, and the meaning of each of its values.
 * @type {Record<string, [string, Record<string, string>?]>}
 */
const MEANINGS = {
  robots: ["How many there are, k. They have no names and no memory, and all run one algorithm. Several on one node "
    + "form a tower."],
  graph: ["Where the robots move. They know no names of nodes, and cannot tell apart what a symmetry exchanges.", {
    ring: "A cycle.",
    line: "A path, with a wall at each end.",
    grid: "Rows and columns within walls. Nodes count row by row, so the numbers to the left of a node and above it "
      + "add up to its own.",
    torus: "A grid whose opposite sides are joined.",
    complete: "Every two nodes are neighbours.",
    star: "Node 0 is the only neighbour of all others.",
    hypercube: "Neighbours differ in one bit.",
    edges: "Any connected graph of up to 128 nodes.",
  }],
  nodes: ["The size of the ring, n."],
  size: ["Of any other graph: its nodes, its rows x columns such as 3x4, a hypercube's dimension, or edges such as "
    + "a-b,b-c."],
  scheduler: ["Who may act in one step. An adversary chooses, but it is fair: every robot acts again and again.", {
    fsync: "All robots look and move at once.",
    ssync: "Some robots look and move at once.",
    async: "One robot looks, or makes the move that it chose at its last look. So it may act on an outdated view.",
    sequential: "One robot looks and moves.",
    "round-robin": "The robots take turns, in an order that the adversary picks at the start.",
  }],
  task: ["What must happen in every fair run.", {
    gather: "The robots end on one node.",
    explore: "Each node is visited, and the robots stop.",
    perpetual: "Each node is visited again and again.",
    "exclusive-perpetual": "Each robot visits each node again and again. No two meet or swap places.",
  }],
  source: ["What the robots run.", {
    strategy: "The algorithm that the server finds for this model.",
    rules: "The text in the tab Rules.",
  }],
  multiplicity: ["How well a robot counts the robots on a node.", {
    strong: "Exactly, on every node.",
    weak: "It tells one from several, on every node.",
    "local-strong": "Exactly on its own node. Elsewhere it sees only whether a node is occupied.",
    "local-weak": "It tells one from several on its own node. Elsewhere it sees only whether a node is occupied.",
    none: "It sees only whether a node is occupied.",
  }],
  visibility: ["How many edges far a robot sees, on a ring, a line, a grid or a torus. Leave it empty for the whole "
    + "graph."],
  colours: ["With two or more, each robot has a light that it can set and others can see. The colours are a, b and "
    + "so on."],
  crashes: ["How many robots the adversary may stop for ever. The others cannot tell."],
  chirality: ["All robots agree on which way is clockwise. A robot that cannot tell several ways apart is "
    + "disoriented, and the adversary picks among them."],
  opaque: ["A robot hides all that is straight behind it, which then looks empty. It needs a visibility."],
  exclusive: ["Besides the task, no two robots may share a node or swap places."],
  starts: ["The starts from which the synthesized algorithm must succeed.", {
    "": "It may leave out those that it cannot serve.",
    placed: "Only the start on show.",
    all: "Every placement of the robots.",
    "tower-free": "No two robots share a node.",
    rigid: "No rotation or mirror maps the start to itself.",
    "rigid-tower-free": "Rigid, and no two robots share a node.",
    aperiodic: "No rotation maps the start to itself.",
    "aperiodic-tower-free": "Aperiodic, and no two robots share a node.",
    gatherable: "Some algorithm gathers from it; under ASYNC, some SSYNC algorithm.",
    "gatherable-tower-free": "Gatherable, and no two robots share a node.",
  }],
  "any-start": ["It is enough to serve one of those starts, and the server picks it."],
  method: ["How the server finds the algorithm.", {
    "": "It chooses, by the model and the size of the ring.",
    search: "It searches among all algorithms, which may take long.",
    "least-cost": "Under ASYNC, it goes on to search for the one with the fewest moves in the worst case.",
    "table-free": "It uses rules for gathering that are proved for every ring. They leave some starts undecided.",
  }],
};

/** @param {HTMLInputElement | HTMLSelectElement} field */
function entry(field) {
  const [meaning, values = {}] = MEANINGS[field.name] ?? [];
  const name = [...field.labels?.[0]?.childNodes ?? []].find((node) => node instanceof Text)?.textContent?.trim();
  const options = field instanceof HTMLSelectElement ? [...field.options] : [];
  return html("div", {}, html("dt", {}, name), html("dd", {}, meaning, options.length > 0 && html("ul", {},
    ...options.map(({ text, value, selected }) =>
      html("li", { "aria-current": selected && "true" }, html("b", {}, `${text}: `), values[value])))));
}

/** @param {import("../explorer.js").Explorer} explorer */
export function addHelp(explorer) {
  const fields = [...find("#model", HTMLFormElement).elements].flatMap((element) =>
    (element instanceof HTMLInputElement || element instanceof HTMLSelectElement ? [element] : []));
  onClick("#open-help", () => {
    explorer.setPlaying(false);
    fill(find("#meanings", HTMLElement), ...fields.map(entry));
    find("#help-dialog", HTMLDialogElement).showModal();
  });
  explorer.watch(() => {
    for (const field of fields) {
      const [meaning = "", values = {}] = MEANINGS[field.name] ?? [];
      field.labels?.[0]?.setAttribute("title", [meaning, values[field.value]].filter(Boolean).join("\n"));
    }
  });

  const syntax = find("#syntax", HTMLElement);
  /** @param {boolean} open */
  function showSyntax(open) {
    syntax.hidden = !open;
    toggle.setAttribute("aria-expanded", String(open));
  }
  const toggle = onClick("#show-syntax", () => showSyntax(syntax.hidden));
  // Where it cannot stand beside the editor, it would push Verify out of sight.
  showSyntax(matchMedia("(min-width: 1100px)").matches);
}
