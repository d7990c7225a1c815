// The form that chooses the model.

import { onClick, onSubmit, find } from "../lib/dom.js";
import { kindOf, movedTo, sizeOf, whereOn } from "../lib/graphs.js";
import { MODEL_FIELDS, STRATEGY_FIELDS, unusual } from "../lib/state.js";
import { exampleText, FIRST_EXAMPLE } from "./examples.js";

/** After a change to any other field, the server picks a new start. */
const KEEP_THE_START = ["scheduler", "method"];
/** A start means nothing after a change to these. */
const RESHAPE = ["robots", "nodes", "graph", "size", "colours"];
/** @type {Record<string, string>} */
const EXAMPLES = { line: "line-patrol.rules", grid: "grid-pair.rules", torus: "torus-patrol.rules" };
/** @type {Record<string, string>} */
const SIZE_NAMES = { grid: "Size", torus: "Size", hypercube: "Dimension", edges: "Edges" };

/** @param {unknown} element @returns {element is HTMLInputElement | HTMLSelectElement} */
function isField(element) {
  return element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
}

/** @param {HTMLInputElement | HTMLSelectElement} field */
function valueOf(field) {
  if (field instanceof HTMLSelectElement || field.value === "" || field.type === "text") return field.value;
  if (field.type === "checkbox") return field.checked ? "yes" : "";
  return String(field.valueAsNumber);
}

/** @param {import("../explorer.js").Explorer} explorer */
export function addModelForm(explorer) {
  const form = onSubmit("#model", () => {});
  const moreFields = find("#more-fields", HTMLElement);
  const more = onClick("#more", () => {
    moreFields.hidden = !moreFields.hidden;
    more.setAttribute("aria-expanded", String(!moreFields.hidden));
  });
  /**
   * The field that is being typed in, which a redraw must leave alone.
   * @type {unknown}
   */
  let typing;

  /** @param {string} source */
  async function choose(source) {
    if (source !== "rules") return explorer.switchTo("strategy");
    explorer.state.view.tab = "rules";
    const { rules, model } = explorer.state;
    const example = async (/** @type {string} */ name) => exampleText(name).catch(() => "");
    const own = EXAMPLES[kindOf(model)];
    // The tab may have shown the first example, which is for rings.
    const written = rules && !(own && rules === await example(FIRST_EXAMPLE));
    return explorer.switchTo("rules", written ? rules : await example(own ?? FIRST_EXAMPLE));
  }

  /** @param {string} name @param {string} value */
  function set(name, value) {
    const { state } = explorer;
    const model = name === "graph" ? movedTo(state.model, whereOn(value))
      : name === "size" ? movedTo(state.model, whereOn(kindOf(state.model), value.trim()))
      : { ...state.model, [name]: value };
    if (model.starts === "placed" && RESHAPE.includes(name)) model.starts = "";
    const keep = model.starts === "placed" || (KEEP_THE_START.includes(name) && !model["any-start"]);
    return explorer.change({
      model: state.source === "rules" ? model : unusual(model, MODEL_FIELDS),
      start: keep ? state.start : undefined,
    });
  }

  form.addEventListener("input", (event) => {
    typing = event.target;
  });
  form.addEventListener("change", ({ target }) => {
    if (!isField(target) || !target.reportValidity()) return;
    typing = undefined;
    if (target.name === "source") choose(target.value);
    else set(target.name, valueOf(target));
  });

  explorer.watch(() => {
    const { model } = explorer;
    const kind = kindOf(model);
    /** @type {Record<string, string>} */
    const values = { ...model, source: explorer.state.source, graph: kind, size: sizeOf(model) };
    form.dataset.kind = kind;
    const size = find("[name=size]", HTMLInputElement);
    size.labels?.[0]?.firstChild?.replaceWith(`${SIZE_NAMES[kind] ?? "Nodes"} `);
    // A range would ask for one algorithm on all its graphs, and show only the first.
    size.pattern = kind === "edges" ? ".*" : SIZE_NAMES[kind] === "Size" ? " *\\d+ *[xX×] *\\d+ *" : " *\\d+ *";
    size.title = kind === "edges" ? "Such as a-b,b-c" : SIZE_NAMES[kind] === "Size" ? "Such as 3x4" : "";
    /** @type {Record<string, string>} */
    const usual = MODEL_FIELDS;
    let changed = 0;
    for (const field of [...form.elements].filter(isField)) {
      const value = values[field.name] ?? "";
      if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = Boolean(value);
      else if (field !== typing || field !== document.activeElement) field.value = value;
      field.disabled = values.source === "rules" && STRATEGY_FIELDS.includes(field.name);
      if (moreFields.contains(field) && value !== usual[field.name]) ++changed;
    }
    find("option[value=placed]", HTMLOptionElement).disabled = !explorer.state.start;
    more.textContent = changed ? `More (${changed})` : "More";
  });
}
