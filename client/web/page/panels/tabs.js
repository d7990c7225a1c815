import { dress, find, rove } from "../lib/dom.js";

/** @param {import("../explorer.js").Explorer} explorer */
export function addTabs(explorer) {
  const list = find("#tabs", HTMLElement);
  const tabs = [...list.querySelectorAll("button")];
  const names = tabs.map((tab) => tab.getAttribute("aria-controls") ?? "");
  rove(list, "button");
  tabs.forEach((tab, i) => {
    for (const type of ["click", "focus"]) tab.addEventListener(type, () => explorer.view({ tab: names[i] ?? "" }));
  });
  explorer.watch(() => {
    const chosen = Math.max(names.indexOf(explorer.state.view.tab ?? ""), 0);
    tabs.forEach((tab, i) => {
      dress(tab, { "aria-selected": String(i === chosen), tabindex: i === chosen ? 0 : -1 });
      find(`#${names[i]}`, HTMLElement).hidden = i !== chosen;
    });
  });
}
