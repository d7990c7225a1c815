// The rule files that come with the server, and the user's own texts that something has replaced.

import { fill, find, html } from "../lib/dom.js";
import { failure } from "../lib/parts.js";

export const FIRST_EXAMPLE = "paper.rules";

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(`examples/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error(`the server has no example ${name}`);
  return response;
}

/** @param {string} name */
export async function exampleText(name) {
  return (await fetched(name)).text();
}

/**
 * @param {import("../explorer.js").Explorer} explorer
 * @returns {(text: string) => void} Keeps a text in the list.
 */
export function addExamples(explorer) {
  const select = find("#example", HTMLSelectElement);
  const typed = html("option", { hidden: true }, "my text");
  /** @type {Map<string, string>} */
  const texts = new Map();
  let edits = 0;
  let asked = false;
  /** @param {Error} error */
  const fail = (error) => fill(find("#report", HTMLElement), failure(error));
  /** @param {string} text */
  const nameOf = (text) => [...texts].find(([, each]) => each === text)?.[0];

  /** @param {string} name */
  async function textOf(name) {
    if (!texts.has(name)) texts.set(name, await exampleText(name));
    return texts.get(name) ?? "";
  }

  async function list() {
    const first = await textOf(FIRST_EXAMPLE);
    /** @type {string[]} */
    const names = await (await fetched("index.json")).json();
    select.append(...names.map((name) => html("option", {}, name)));
    if (explorer.state.source === "strategy") explorer.state.rules ||= first;
    explorer.draw();
  }

  select.append(typed);
  select.addEventListener("change", () => textOf(select.value).then((text) => explorer.switchTo("rules", text), fail));
  explorer.watch(() => {
    if (explorer.state.view.tab === "rules" && !asked) {
      asked = true;
      list().catch((error) => {
        asked = false;
        fail(error);
      });
    }
    select.value = nameOf(explorer.state.rules) ?? typed.value;
  });
  return (text) => {
    if (!text.trim() || nameOf(text)) return;
    const option = html("option", {}, `my edit ${++edits}`);
    texts.set(option.value, text);
    typed.after(option);
  };
}
