// What the server knows of the scene on show, or why it gave no answer.

import { ApiError } from "../lib/api.js";
import { find, html, say } from "../lib/dom.js";
import { Cancelled } from "../lib/job.js";
import { badge, fact } from "../lib/parts.js";
import { className, counted, deed, sentence, word } from "../lib/words.js";
import { placeOf } from "../panels/editor.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */

/** @type {Partial<Record<Api.Reason, string>>} */
const REASONS = {
  REASON_NO_ALGORITHM: "No algorithm serves this run's start.",
  REASON_IN_CONFLICT: "Some algorithm serves this run's start, but not together with the others.",
  REASON_NOT_COVERED: "Whether another algorithm serves this run's start is undecided.",
  REASON_LIMIT: "A limit cut the search for it, and left this run's start undecided.",
  REASON_NOT_ASKED: "This run's start is not among those that it was made for.",
  REASON_OTHER_STRATEGY: "Another strategy is proved to serve this run's start. ",
};

/** @param {Explorer} explorer @param {Api.Problem} other */
function offer(explorer, other) {
  const { model, start } = explorer.state;
  const starts = other.starts ? word(other.starts.kind) : "";
  return html("button", {
    onclick: () => explorer.change({ start, model: { ...model, starts, method: word(other.method) } }),
  }, "Use that one");
}

/** @param {Explorer} explorer @param {Api.Scene} scene */
function forecast(explorer, scene) {
  const problem = explorer.answer?.problem;
  if (scene.verdict === "VERDICT_FAILS") {
    const { reason, alternative } = explorer.answer?.conclusion ?? {};
    return [badge("bad", "Fails"), " The adversary can defeat this algorithm. ", reason && REASONS[reason],
      alternative && offer(explorer, alternative)];
  }
  if (scene.verdict !== "VERDICT_HOLDS") {
    return [badge("open", "Undecided"), ` ${sentence(explorer.answer?.undecidedReason ?? "")}.`];
  }
  const rest = scene.remainingMoves;
  return [badge("good", "Holds"), rest === "0" ? " No robot moves again."
    : ` The robots ${deed(problem)}${rest ? ` within ${counted(rest, "move")}` : " in every fair run"}.`];
}

/**
 * The run is on show, and only a limit keeps the worst adversary from going on with it.
 * @param {Explorer} explorer
 */
function worstIsUnknown({ current, error, state }) {
  return current && state.view.adversary !== "random" && error instanceof ApiError
    && error.code === "resource_exhausted";
}

/** @param {Explorer} explorer */
async function playRandomly(explorer) {
  explorer.state.view.adversary = "random";
  if (await explorer.extend()) explorer.setPlaying(true);
}

/** @param {Explorer} explorer @param {Error} error */
function trouble(explorer, error) {
  const place = placeOf(error);
  if (place) {
    return [html("span", {}, `The rules have an error on line ${place.line}.`), explorer.state.view.tab !== "rules" &&
      html("button", { onclick: () => explorer.view({ tab: "rules" }) }, "Show it")];
  }
  const { start, strategyId, model } = explorer.state;
  const code = error instanceof ApiError ? error.code : "";
  const final = ["invalid_argument", "failed_precondition"].includes(code);
  const afresh = () => explorer.change({ model: model.starts === "placed" ? { ...model, starts: "" } : model });
  return [
    html("span", {}, sentence(error.message).replace(/(?<=\d,) (?=-?\d)/g, "\u00a0")),
    worstIsUnknown(explorer) && html("button", { onclick: () => playRandomly(explorer) }, "Play a random one"),
    !explorer.current && !final && html("button", { onclick: () => explorer.retry() }, "Try again"),
    !explorer.current && (final || code === "resource_exhausted") && Boolean(start ?? strategyId) &&
      html("button", { onclick: afresh }, "Start afresh"),
  ];
}

/** @param {Explorer} explorer */
export function addFacts(explorer) {
  const list = find("#facts", HTMLElement);
  const notice = find("#stage-error", HTMLElement);
  explorer.watch(() => {
    const { scene, error } = explorer;
    document.body.classList.toggle("stale", !scene);
    find("#stage", HTMLElement).setAttribute("aria-busy", String(explorer.job.running));
    notice.classList.toggle("error", !(error instanceof Cancelled) && !worstIsUnknown(explorer));
    notice.hidden = !error;
    say(notice, ...(error ? trouble(explorer, error) : []));
    list.setAttribute("aria-live", explorer.playing ? "off" : "polite");
    if (error && !scene) say(list);
    if (!scene) return;
    const symmetry = word(scene.symmetry);
    say(list,
      fact("From here", ...forecast(explorer, scene)),
      explorer.answer?.guarantee && fact("Proved", explorer.answer.guarantee),
      fact("Class", html("code", {}, className(scene.name)),
        ` ${scene.mirrorSum === undefined ? symmetry : `${symmetry} axis`}`,
        symmetry && explorer.answer?.run?.startLights && ", lights aside"),
      fact("So far", counted(scene.moves, "move")));
  });
}
