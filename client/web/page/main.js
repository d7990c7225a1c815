// Puts the page together, and keeps the address in step with the state.

import { Explorer } from "./explorer.js";
import { find, show } from "./lib/dom.js";
import { firstState, fromFragment, toFragment } from "./lib/state.js";
import { keepToken } from "./lib/token.js";
import { addChecks } from "./panels/checks.js";
import { addClasses } from "./panels/classes.js";
import { addDownloads } from "./panels/downloads.js";
import { addEditor } from "./panels/editor.js";
import { addModelForm } from "./panels/model_form.js";
import { addRobots } from "./panels/robots.js";
import { addShare } from "./panels/share.js";
import { addSweep } from "./panels/sweep.js";
import { addSynthesis } from "./panels/synthesis.js";
import { addTabs } from "./panels/tabs.js";
import { addFacts } from "./stage/facts.js";
import { addRing } from "./stage/ring.js";
import { addTimeline } from "./stage/timeline.js";

find("#not-loaded", HTMLElement).remove();
const explorer = new Explorer();
for (const add of [addModelForm, addTabs, addRing, addTimeline, addFacts, addRobots, addEditor, addChecks,
  addSynthesis, addSweep, addClasses, addShare, addDownloads]) {
  add(explorer);
}

// Browsers limit how often a page may rewrite its address.
let rewriting = 0;
explorer.watch(() => {
  clearTimeout(rewriting);
  rewriting = setTimeout(() => history.replaceState(null, "", `#${toFragment(explorer.state)}`), 400);
});

/** @param {string} address */
function openLink(address) {
  const link = new URLSearchParams(new URL(address).hash.slice(1));
  if (link.has("token")) {
    keepToken(link.get("token") ?? "");
    link.delete("token");
    history.replaceState(null, "", `#${link}`);
  }
  const notice = find("#link-notice", HTMLElement);
  let state = firstState();
  try {
    state = fromFragment(link);
    show(notice);
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    show(notice, `This link cannot be opened: ${reason}. Here is the usual start instead.`);
  }
  explorer.load(state);
}

// The address itself may have been rewritten by the time that the event comes.
addEventListener("hashchange", (event) => openLink(event.newURL));
openLink(location.href);
