// The bearer token. It lasts as long as the tab, and never enters a link.

import { find, onClick } from "./dom.js";

const KEY = "ringsynth-token";
const dialog = find("#token-dialog", HTMLDialogElement);
const input = find("#token", HTMLInputElement);
const button = onClick("#open-token", () => askForToken(false));
onClick("#token-cancel", () => dialog.close());

let held = "";
/** @type {Promise<boolean> | undefined} */
let asking;

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // The browser forbids storage, so a reload asks again.
  }
}

/** @param {string} value */
export function keepToken(value) {
  held = value;
  button.hidden = !value;
  withStorage((storage) => storage.setItem(KEY, value));
}

/** @param {string} text A token, or a whole link with one. */
function tokenIn(text) {
  const fragment = /^https?:.*?#(.*)$/.exec(text)?.[1];
  return new URLSearchParams(fragment).get("token") ?? text;
}

export function token() {
  return held;
}

/**
 * Whether the user gave one. Calls that wait at once share the dialog.
 * @param {boolean} refused
 */
export function askForToken(refused) {
  asking ??= new Promise((resolve) => {
    find("#token-refused", HTMLElement).hidden = !(refused && held);
    input.value = dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      const given = dialog.returnValue === "use";
      if (given) keepToken(tokenIn(input.value.trim()));
      button.hidden = false;
      asking = undefined;
      resolve(given);
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}

withStorage((storage) => keepToken(storage.getItem(KEY) ?? ""));
