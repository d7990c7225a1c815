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

export function token() {
  return held;
}

/**
 * Whether the user gave one. Calls that wait at once share the dialog.
 * @param {boolean} refused
 */
export function askForToken(refused) {
  asking ??= new Promise((resolve) => {
    find("#token-reason", HTMLElement).textContent =
      refused && held ? "It does not know the last one. Try another." : "Its operator can give you one.";
    input.value = dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      const given = dialog.returnValue === "use";
      if (given) keepToken(input.value.trim());
      button.hidden = false;
      asking = undefined;
      resolve(given);
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}

withStorage((storage) => keepToken(storage.getItem(KEY) ?? ""));
