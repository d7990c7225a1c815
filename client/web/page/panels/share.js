import { find, onClick } from "../lib/dom.js";
import { toFragment } from "../lib/state.js";
import { token } from "../lib/token.js";

/** @param {import("../explorer.js").Explorer} explorer */
export function addShare(explorer) {
  const link = find("#link", HTMLInputElement);
  const note = find("#copied", HTMLElement);
  onClick("#open-share", () => {
    explorer.setPlaying(false);
    link.value = new URL(`#${toFragment(explorer.state)}`, location.href).href;
    note.textContent = "";
    find("#share-token", HTMLElement).hidden = !token();
    find("#share-local", HTMLElement).hidden = !["127.0.0.1", "[::1]", "localhost"].includes(location.hostname);
    find("#share-dialog", HTMLDialogElement).showModal();
  });
  onClick("#copy", async () => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      note.textContent = "Copied.";
    } catch {
      // Only a page on HTTPS or loopback has the clipboard.
      note.textContent = "It is selected: copy it from there.";
    }
  });
}
