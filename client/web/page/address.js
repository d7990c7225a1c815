// Keeps the address in step with the state, with an entry in the browser's history for each question.

import { find, show } from "./lib/dom.js";
import { firstState, fromFragment, toFragment } from "./lib/state.js";
import { keepToken } from "./lib/token.js";
import { describe } from "./lib/words.js";

/** @typedef {import("./lib/state.js").State} State */

/** Browsers limit how often a page may rewrite its address. */
const REWRITE_PAUSE = 400;

/**
 * The model, the algorithm and the start. Steps, tabs and reports are views of one question.
 * @param {State} state
 */
function questionOf({ model, source, rules, start }) {
  return JSON.stringify([model, source, source === "rules" && rules, start]);
}

/** @param {string} fragment */
function rewrite(fragment) {
  history.replaceState(history.state, "", `#${fragment}`);
}

/** Gives the same object while the user goes on pressing keys in one control, and else nothing. */
function watchTyping() {
  /** @type {object | undefined} */
  let burst;
  addEventListener("keydown", ({ key, target }) => {
    const confirms = key === "Enter" && !(target instanceof HTMLTextAreaElement);
    burst = confirms ? undefined : burst ?? {};
  }, true);
  for (const type of ["pointerdown", "focusin", "hashchange"]) addEventListener(type, () => (burst = undefined), true);
  return () => burst;
}

/** @param {string} fragment */
function stateIn(fragment) {
  const link = new URLSearchParams(fragment);
  if (link.has("token")) {
    keepToken(link.get("token") ?? "");
    link.delete("token");
    rewrite(String(link));
  }
  const notice = find("#link-notice", HTMLElement);
  try {
    show(notice);
    return fromFragment(link);
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    show(notice, `This link cannot be opened: ${reason}. Here is the usual start instead.`);
    return firstState();
  }
}

/**
 * Opens the link in the address bar, now and whenever it changes.
 * @param {import("./explorer.js").Explorer} explorer
 */
export function followAddress(explorer) {
  const typing = watchTyping();
  /** As it was last drawn. */
  let shown = explorer.state;
  /** @type {object | undefined} */
  let enteredBy;
  let rewriting = 0;
  // A link whose results change the question must add no entry, or Back could never get past it.
  let opening = false;
  /** The name of this entry of the history, which is its `history.state`. */
  let entry = 0;
  /**
   * What each entry showed when it was left. Its address may lag behind, and cannot be rewritten by then.
   * @type {Map<number, string>}
   */
  const left = new Map();

  explorer.watch(() => {
    const { state, current, answer } = explorer;
    // An answer fills in the start, which asks nothing new.
    const asked = !opening && !current && questionOf(state) !== questionOf(shown);
    if (asked) show(find("#link-notice", HTMLElement));
    if (asked && !(enteredBy && enteredBy === typing())) {
      rewrite(toFragment(shown));
      entry = Math.random();
      history.pushState(entry, "", `#${toFragment(state)}`);
      enteredBy = typing();
    }
    shown = { ...state, view: { ...state.view } };
    if (current) document.title = `${describe(answer?.problem)} · ringsynth`;
    // Not put off by further changes, or it would never happen while a run plays.
    if (rewriting !== 0) return;
    rewriting = setTimeout(() => {
      rewriting = 0;
      rewrite(toFragment(explorer.state));
    }, REWRITE_PAUSE);
  });

  /** @param {string} address */
  function open(address) {
    left.set(entry, toFragment(explorer.state));
    entry = history.state ?? Math.random();
    history.replaceState(entry, "");
    opening = true;
    explorer.load(stateIn(left.get(entry) ?? new URL(address).hash.slice(1)));
    left.delete(entry);
    opening = false;
  }

  // The address itself may have been rewritten by the time that the event comes.
  addEventListener("hashchange", (event) => open(event.newURL));
  open(location.href);
}
