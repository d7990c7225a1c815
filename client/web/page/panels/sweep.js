// A sweep as a grid. The server judges each cell.

import { call, stream, wholeFile } from "../lib/api.js";
import { fill, find, html, onSubmit, rove, save } from "../lib/dom.js";
import { kindOf, movedTo, whereOf, whereOn } from "../lib/graphs.js";
import { Job } from "../lib/job.js";
import { failure } from "../lib/parts.js";
import { MODEL_FIELDS, only, problemOf, unusual } from "../lib/state.js";
import { count, describe, graphsText, parseNumbers, schedulerName, sentence, traits, word } from "../lib/words.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */
/** @typedef {Record<string, string>} Fields */
/** @typedef {{model: Fields, box: HTMLElement, cell?: Api.Cell}} Slot */

const MOST_CELLS = 1000;
/** A browser opens six connections to a server, and the rest of the page needs some. */
const CELLS_AT_ONCE = 2;
const FORMATS = { CSV: ["csv", "csv"], Markdown: ["markdown", "md"], LaTeX: ["latex", "tex"] };
const USUAL_STARTS = "The starts are all classes in the paper's model, and the tower-free ones in any other.";
const KEY = {
  possible: ["yes", "one algorithm serves the starts"],
  "some-starts": ["a/b", "one serves a of the b starts; with +, more may be possible"],
  impossible: ["no", "no algorithm serves them"], "no-start": ["-", "no such start"], undecided: ["?", "undecided"],
};

/** @param {Fields} model */
function title(model) {
  const starts = model.starts ? `${model["any-start"] ? "some start" : "every start"} among: ${model.starts}`
    : model["any-start"] ? "some tower-free start" : "as many starts as possible";
  const method = model.method ? [`method ${model.method}`] : [];
  return sentence([...new Set([model.task, ...traits(problemOf(model))]), ...method, `from ${starts}`].join(", "));
}

/**
 * The ring or graph of each column. On a grid or a torus, a plain number is the side of a square.
 * @param {Fields} base @param {Fields} view
 */
function columnsOf(base, view) {
  const kind = kindOf(base);
  if (kind === "edges") return [whereOf(base)];
  /** @param {string} text */
  const numbers = (text) => parseNumbers(text, kind === "ring" ? "Nodes" : "Sizes", MOST_CELLS);
  const text = view[kind === "ring" ? "sweep-nodes" : "sweep-sizes"] ?? "";
  if (!["grid", "torus"].includes(kind)) return numbers(text).map((size) => whereOn(kind, String(size)));
  const sizes = text.split(",").flatMap((item) => {
    const [rows = "", ...rest] = item.split(/[x×]/i);
    return numbers(rows).flatMap((row) => (rest.length ? numbers(rest.join("x")) : [row]).map((n) => `${row}x${n}`));
  });
  return [...new Set(sizes)].map((size) => whereOn(kind, size));
}

/** @param {Explorer} explorer */
export function addSweep(explorer) {
  const job = new Job("#sweep-job");
  const result = find("#grid", HTMLElement);
  const inputs = ["sweep-robots", "sweep-nodes", "sweep-sizes", "sweep-seconds"]
    .map((id) => find(`#${id}`, HTMLInputElement));
  const boxes = [...find("[name=scheduler]", HTMLSelectElement).options].map(({ value, text }) => {
    const box = html("input", { type: "checkbox", value });
    find("#sweep-schedulers", HTMLElement).append(html("label", { class: "check" }, box, text));
    return box;
  });
  const detail = html("p", { id: "cell-detail", class: "hint", "aria-live": "polite" });
  rove(result, "td button");

  /** @param {Slot} slot @param {Api.Cell} cell */
  function settle(slot, cell) {
    const reason = cell.reason ? `; ${cell.reason}` : "";
    const said = `${describe(cell.problem)}: ${word(cell.answer).replace("-", " ")}${reason}`;
    const onclick = () => {
      for (const other of result.querySelectorAll("td button")) other.removeAttribute("aria-current");
      button.setAttribute("aria-current", "true");
      detail.textContent = said;
      explorer.change({ source: "strategy", model: unusual(slot.model, MODEL_FIELDS) });
    };
    const button = html("button", {
      class: word(cell.answer), title: said, "aria-label": `${cell.mark}. ${said}`, onclick,
      tabindex: result.querySelector("td button") ? -1 : 0,
    }, cell.mark);
    slot.cell = cell;
    fill(slot.box, button);
  }

  /** @param {Fields} base @param {Fields} view @param {Slot[]} slots Filled in reading order. */
  function table(base, view, slots) {
    const fleets = parseNumbers(view["sweep-robots"] ?? "", "Robots", MOST_CELLS);
    const rings = columnsOf(base, view);
    const schedulers = boxes.map((box) => box.value)
      .filter((name) => view["sweep-schedulers"]?.split(",").includes(name));
    if (schedulers.length === 0) throw new Error("choose at least one scheduler");
    if (fleets.length * rings.length * schedulers.length > MOST_CELLS) {
      throw new Error(`the page sweeps up to ${count(MOST_CELLS)} cells`);
    }
    /** @param {string} scheduler @param {number} robots */
    const row = (scheduler, robots) => html("tr", {},
      html("th", { scope: "row" }, schedulerName(problemOf({ scheduler }).scheduler)),
      html("th", { scope: "row" }, `k = ${robots}`),
      ...rings.map((where) => {
        const box = html("td", {}, html("span", { class: "hint", title: "Not asked yet" }, "…"));
        slots.push({ model: movedTo({ ...base, scheduler, robots: String(robots) }, where), box });
        return box;
      }));
    return html("div", { class: "scroller" }, html("table", { "aria-label": title(base) },
      html("thead", {}, html("tr", {}, html("td", { colspan: 2 }),
        ...rings.map(({ nodes, graph }) => html("th", { scope: "col" },
          graph ? graphsText([graph]) : `n = ${nodes}`)))),
      ...schedulers.map((scheduler) => html("tbody", {}, ...fleets.map((robots) => row(scheduler, robots))))));
  }

  /** @param {Slot[]} slots */
  function footer(slots) {
    const cells = slots.flatMap(({ cell }) => (cell ? [cell] : []));
    const used = Object.entries(KEY).filter(([name]) => cells.some((cell) => word(cell.answer) === name));
    const download = (/** @type {string[]} */ [format, extension]) => job.run("Writing", async (signal) => {
      save(`sweep.${extension}`, (await wholeFile(stream("Draw", { grid: { cells }, format }, signal))).text);
    }, (error) => result.append(failure(error)));
    return [
      html("ul", { class: "key" }, ...used.map(([name, [mark, meaning]]) =>
        html("li", {}, html("span", { class: name }, mark), meaning))),
      html("div", { class: "bar" }, html("span", { class: "hint" }, "Download as"),
        ...Object.entries(FORMATS).map(([name, format]) => html("button", { onclick: () => download(format) }, name))),
    ];
  }

  /** @param {Fields} asked The model and the sweep's own fields. A link keeps both, since their forms may move on. */
  async function sweep(asked) {
    const base = { ...MODEL_FIELDS, ...only(asked, (name) => name in MODEL_FIELDS) };
    const view = only({ ...explorer.state.view, ...asked }, (name) => name.startsWith("sweep-"));
    /** @type {Slot[]} */
    const slots = [];
    const budgetSeconds = Number(view["sweep-seconds"]);
    explorer.view({ grid: new URLSearchParams({ ...unusual(base, MODEL_FIELDS), ...view }).toString() });
    detail.textContent = "";
    fill(result);
    await job.run("Sweeping", async (signal) => {
      fill(result, html("h3", { class: "headline" }, title(base)),
        !base.starts && !base["any-start"] && html("p", { class: "hint" }, USUAL_STARTS),
        table(base, view, slots), detail);
      const waiting = slots.values();
      let done = 0;
      await Promise.all(Array.from({ length: CELLS_AT_ONCE }, async () => {
        for (const slot of waiting) {
          settle(slot, await call("SweepCell", { problem: problemOf(slot.model), budgetSeconds }, signal));
          job.report(`${++done} of ${slots.length}`, done, slots.length);
        }
      }));
      result.append(...footer(slots));
    }, (error) => {
      result.append(failure(error), ...(slots.some(({ cell }) => cell) ? footer(slots) : []));
      explorer.view({ grid: "" });
    });
  }

  const form = onSubmit("#sweep-form", () => {
    const model = explorer.model;
    // One placement fits only one cell.
    sweep(model.starts === "placed" ? { ...model, starts: "" } : model);
  });
  form.addEventListener("input", () => explorer.view({
    ...Object.fromEntries(inputs.map((input) => [input.id, input.value])),
    "sweep-schedulers": boxes.filter((box) => box.checked).map((box) => box.value).join(","),
  }));
  explorer.whenOpened(({ grid }) => {
    job.drop();
    fill(result);
    if (grid) sweep(Object.fromEntries(new URLSearchParams(grid)));
  });
  explorer.watch(() => {
    const { view, model } = explorer.state;
    find("label:has(#sweep-nodes)", HTMLElement).hidden = Boolean(model.graph);
    find("label:has(#sweep-sizes)", HTMLElement).hidden = !model.graph || kindOf(model) === "edges";
    for (const input of inputs) if (input.value !== view[input.id]) input.value = view[input.id] ?? "";
    for (const box of boxes) box.checked = (view["sweep-schedulers"] ?? "").split(",").includes(box.value);
  });
}
