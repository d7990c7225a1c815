// Puts the page together.

import { followAddress } from "./address.js";
import { Explorer } from "./explorer.js";
import { find } from "./lib/dom.js";
import { addChecks } from "./panels/checks.js";
import { addClasses } from "./panels/classes.js";
import { addDownloads } from "./panels/downloads.js";
import { addEditor } from "./panels/editor.js";
import { addHelp } from "./panels/help.js";
import { addModelForm } from "./panels/model_form.js";
import { addRobots } from "./panels/robots.js";
import { addShare } from "./panels/share.js";
import { addSweep } from "./panels/sweep.js";
import { addSynthesis } from "./panels/synthesis.js";
import { addTabs } from "./panels/tabs.js";
import { addFacts } from "./stage/facts.js";
import { addStage } from "./stage/stage.js";
import { addTimeline } from "./stage/timeline.js";

find("#not-loaded", HTMLElement).remove();
const explorer = new Explorer();
for (const add of [addModelForm, addTabs, addStage, addTimeline, addFacts, addRobots, addEditor, addChecks,
  addSynthesis, addSweep, addClasses, addShare, addDownloads, addHelp]) {
  add(explorer);
}
followAddress(explorer);
