// The editor of rules: a text area over a copy of its lines, which carries the marks.

import { ApiError } from "../lib/api.js";
import { fill, find, html, onClick, show } from "../lib/dom.js";
import { fitted, whereOf } from "../lib/graphs.js";
import { sentence } from "../lib/words.js";
import { addExamples } from "./examples.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */
/** @typedef {{line: number, column: number, message: string}} Place */

const TYPING_PAUSE = 350;

/**
 * Where in the rules a server's error points, if it does.
 * @param {Error} error @returns {Place | undefined}
 */
export function placeOf(error) {
  /** @type {Api.ErrorDetail} */
  const { line, column = 1, fault = "" } = error instanceof ApiError ? error.detail : {};
  return line ? { line, column, message: fault } : undefined;
}

/**
 * By line, the robots that a rule moves in the next step; after the last, those that it would.
 * @param {Explorer} explorer
 */
function firing(explorer) {
  /** @type {Map<number, number[]>} */
  const byLine = new Map();
  const actions = explorer.run?.steps?.[explorer.state.at]?.actions;
  explorer.scene?.robots?.forEach((robot, number) => {
    const line = robot.rule?.line;
    const acts = actions?.some((action) => (action.robot ?? 0) === number && action.phase !== "PHASE_CRASH") ?? true;
    if (line && acts) byLine.set(line, [...(byLine.get(line) ?? []), number]);
  });
  return byLine;
}

/** @param {string} text @param {number} number @param {number[] | undefined} robots @param {Place | undefined} place */
function lineOf(text, number, robots, place) {
  const [, code = "", comment = ""] = /^([^#]*)(.*)$/s.exec(text) ?? [];
  const letters = [...text];
  const [, token = "", rest = ""] = /^(\w+|.?)(.*)$/su.exec(letters.slice((place?.column ?? 1) - 1).join("")) ?? [];
  return html("div", { class: `line${place ? " wrong" : robots ? " fired" : ""}`, "data-line": number },
    html("span", { class: "gutter" }, place ? "✕ " : robots && "▶ ", number),
    ...(place ? [letters.slice(0, place.column - 1).join(""), html("mark", {}, token || " "), rest]
      : [code, html("span", { class: "comment" }, comment)]),
    robots && html("span", { class: "who" }, `robot${robots.length > 1 ? "s" : ""} ${robots.join(", ")}`));
}

/** @param {HTMLElement} frame @param {Element | null} line */
function reveal(frame, line) {
  if (!(line instanceof HTMLElement)) return;
  const above = line.offsetTop - frame.scrollTop;
  if (above >= 0 && above + 2 * line.offsetHeight <= frame.clientHeight) return;
  frame.scrollTop = line.offsetTop - frame.clientHeight / 2;
}

/** @param {Explorer} explorer */
export function addEditor(explorer) {
  const frame = find("#editor", HTMLElement);
  const area = find("#text", HTMLTextAreaElement);
  const lines = find("#lines", HTMLElement);
  const leaveToTheFile = () => explorer.change({ model: whereOf(explorer.model) });
  const run = onClick("#run-rules", () => explorer.switchTo("rules"));
  const keep = addExamples(explorer);
  let pause = 0;
  let drawn = "";

  async function apply() {
    const { source, start, model, rules } = explorer.state;
    if (source !== "rules") return explorer.switchTo("rules");
    const fit = fitted(model, rules);
    const answered = await explorer.change({ model: fit, start: fit === model ? start : undefined });
    // The edit may have changed the number of robots, or of colours.
    const { error } = explorer;
    const badStart = error instanceof ApiError && error.detail.reason === "REASON_BAD_START";
    return answered || !badStart || explorer.change({});
  }

  area.addEventListener("input", () => {
    explorer.edit(area.value);
    clearTimeout(pause);
    pause = setTimeout(apply, TYPING_PAUSE);
    area.scrollTo(0, 0);
  });

  /** @param {Place} place */
  function goTo({ line, column }) {
    const all = area.value.split("\n");
    const at = [...all.slice(0, line - 1), [...(all[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n").length;
    area.focus();
    area.setSelectionRange(at, at);
    reveal(frame, lines.querySelector(".wrong"));
  }

  function notes() {
    const { overrides } = explorer;
    return [
      ...((explorer.current && explorer.answer?.warnings) || []).map((warning) =>
        html("p", { class: "notice" }, warning)),
      overrides.length > 0 && html("p", { class: "hint" },
        `The form above sets ${overrides.join(", ")} for these rules. `,
        html("button", { class: "link", onclick: leaveToTheFile }, "Leave that to the file")),
    ];
  }

  explorer.watch(() => {
    const { rules, source, view } = explorer.state;
    // A text area has no carriage returns.
    if (area.value !== rules.replace(/\r\n?/g, "\n")) {
      keep(area.value);
      area.value = rules;
    }
    // Something else has asked the server since the last key.
    if (explorer.job.running) clearTimeout(pause);
    run.hidden = source === "rules";
    const error = explorer.error ?? explorer.ruleError;
    const place = error && placeOf(error);
    const fired = firing(explorer);
    const key = JSON.stringify([rules, place, [...fired], view.tab]);
    fill(find("#rule-notes", HTMLElement), ...notes());
    if (key === drawn) return;
    drawn = key;
    fill(lines, ...area.value.split("\n").map((text, i) =>
      lineOf(text, i + 1, fired.get(i + 1), place?.line === i + 1 ? place : undefined)));
    if (document.activeElement !== area) reveal(frame, lines.querySelector(".wrong, .fired"));
    area.setAttribute("aria-invalid", String(Boolean(place)));
    show(find("#rule-error", HTMLElement), place && html("span", {},
      html("button", { class: "link", onclick: () => goTo(place) }, `Line ${place.line}, column ${place.column}:`),
      ` ${sentence(place.message)}`));
  });
}
