// Pieces that several panels show.

import { html } from "./dom.js";
import { Cancelled } from "./job.js";
import { sentence } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {"good" | "bad" | "open"} Tone */

/** Each tone has a sign, so that colour never stands alone. */
export const SIGNS = { good: "✓", bad: "✕", open: "?" };

/** @param {Api.Verdict | undefined} verdict @returns {Tone} */
export function toneOf(verdict) {
  return verdict === "VERDICT_HOLDS" ? "good" : verdict === "VERDICT_FAILS" ? "bad" : "open";
}

/** @param {Tone} tone @param {string} text */
export function badge(tone, text) {
  return html("span", { class: `badge ${tone}` }, html("span", { "aria-hidden": "true" }, SIGNS[tone]), text);
}

/** @param {Tone} tone @param {string} answer @param {string} question */
export function headline(tone, answer, question) {
  return html("h3", { class: "headline" }, badge(tone, answer), html("span", {}, question));
}

/**
 * A row of a `dl`.
 * @param {string} term @param {Child[]} description
 */
export function fact(term, ...description) {
  return html("div", {}, html("dt", {}, term), html("dd", {}, ...description));
}

/** @param {Child[]} rows */
export function facts(...rows) {
  return html("dl", { class: "facts" }, ...rows);
}

/** @param {Error} error */
export function failure(error) {
  return error instanceof Cancelled
    ? html("p", { class: "notice" }, error.message)
    : html("p", { class: "notice error", role: "alert" }, sentence(error.message));
}
