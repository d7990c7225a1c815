// The run as a figure, and the algorithm as a file. The server writes both.

import { stream, wholeFile } from "../lib/api.js";
import { fill, find, html, onClick, onSubmit, save } from "../lib/dom.js";
import { Job } from "../lib/job.js";
import { failure } from "../lib/parts.js";

/** By name, the format and the extension. */
const FIGURES = { SVG: ["svg", "svg"], TikZ: ["tikz", "tex"], HTML: ["html", "html"] };
const TABLES = { "CSV table": ["csv", "csv"], "JSON lines": ["jsonl", "jsonl"], "C header": ["c", "h"] };

/** @param {import("../explorer.js").Explorer} explorer */
export function addDownloads(explorer) {
  const dialog = find("#download-dialog", HTMLDialogElement);
  const preview = find("#preview", HTMLElement);
  const note = find("#download-note", HTMLElement);
  const job = new Job("#download-job");
  const drawing = new Job("#preview-job");
  const form = onSubmit("#figure", redraw);
  let image = "";

  /** @param {string | undefined} format @param {AbortSignal} signal */
  function figure(format, signal) {
    const fields = new FormData(form);
    const text = (/** @type {string} */ name) => String(fields.get(name) ?? "").trim();
    // The layout and the size are for a sheet, and the page steps through scenes instead.
    const sheet = format === "html" ? {}
      : { layout: text("layout"), width: text("width"), columns: Number(text("columns")) };
    return wholeFile(stream("Draw", {
      run: explorer.run, format, scenes: text("scenes"), noTitle: !fields.has("heading"),
      noLegend: !fields.has("legend"), ...sheet,
    }, signal));
  }

  function redraw() {
    if (!explorer.run) return fill(preview, html("p", { class: "notice" }, "There is no run on show."));
    drawing.run("Drawing", async (signal) => {
      const { text } = await figure("svg", signal);
      URL.revokeObjectURL(image);
      image = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
      fill(preview, html("img", { src: image, alt: "The figure" }));
    }, (error) => fill(preview, failure(error)));
  }

  /**
   * @param {Record<string, string[]>} formats @param {string} stem
   * @param {(format: string | undefined, signal: AbortSignal) => ReturnType<typeof wholeFile>} write
   */
  function buttons(formats, stem, write) {
    return Object.entries(formats).map(([name, [format, extension]]) => html("button", {
      type: "button",
      onclick: () => job.run("Writing", async (signal) => {
        const { text, notFinal } = await write(format, signal);
        save(`${stem}.${extension}`, text);
        fill(note, notFinal && html("p", { class: "notice" }, `Not final: ${notFinal}`));
      }, (error) => fill(note, failure(error))),
    }, name));
  }

  form.addEventListener("change", redraw);
  dialog.addEventListener("close", () => [job, drawing].forEach((each) => each.drop()));
  onClick("#open-download", () => {
    const { problem, state: { source, rules, strategyId } } = explorer;
    explorer.setPlaying(false);
    fill(note);
    fill(preview);
    fill(find("#figure-formats", HTMLElement), ...(explorer.run ? buttons(FIGURES, "run", figure) : []));
    fill(find("#table-formats", HTMLElement), ...(source === "rules"
      ? [html("button", { onclick: () => save("algorithm.rules", rules) }, "Rule file")]
      : buttons(TABLES, strategyId || "strategy",
        (format, signal) => wholeFile(stream("ExportFile", { problem, strategyId, format }, signal)))));
    dialog.showModal();
    redraw();
  });
}
