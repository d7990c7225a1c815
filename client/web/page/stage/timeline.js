// Plays the run, steps through it both ways, and says what each step does.

import { enable, find, html, onClick, say } from "../lib/dom.js";
import { nodeName } from "../lib/graphs.js";
import { SPEEDS } from "../lib/pace.js";
import { badge } from "../lib/parts.js";
import { count, counted, way } from "../lib/words.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */

const MOST_TOLD = 6;

/** @param {Api.Run.Action} action @param {Api.Scene.Robot} robot As it is before the step. @param {string} to */
function deedOf(action, robot, to) {
  const going = way(action.move, to);
  const lights = action.light !== robot.light;
  switch (action.phase) {
    case "PHASE_CRASH": return "crashes";
    case "PHASE_LIGHT": return `shows ${action.light}`;
    case "PHASE_MOVE": return `moves ${going}`;
    case "PHASE_LOOK":
      return `looks, and will ${going ? `move ${going}` : lights ? `show ${action.light}` : "stay"}`;
    default:
      return [lights && `shows ${action.light}`, going && `moves ${going}`].filter(Boolean).join(" and ") || "stays";
  }
}

/** @param {Explorer} explorer */
function caption(explorer) {
  const { run, scene, answer, state } = explorer;
  if (!run || !scene) return [];
  const step = run.steps?.[state.at];
  if (step) {
    const actions = step.actions ?? [];
    const busy = actions.filter((action) => action.phase === "PHASE_CRASH" || !scene.robots?.[action.robot ?? 0]?.idle);
    const told = (busy.length > 0 ? busy : actions).map((action) =>
      `${action.robot ?? 0} ${deedOf(action, scene.robots?.[action.robot ?? 0] ?? {}, nodeName(answer, action.to))}`);
    if (told.length > MOST_TOLD) told.splice(MOST_TOLD - 1, Infinity, `and ${told.length - MOST_TOLD + 1} more act`);
    const looping = state.at >= (run.loopStart ?? Infinity);
    return [html("b", {}, looping ? "Next, in the loop: " : "Next: "), `robot ${told.join("; ")}.`];
  }
  if (answer?.outcome) return [run.violation ? badge("bad", "Failed") : badge("good", "Done"), " ", answer.outcome];
  if (!explorer.open) {
    const robots = scene.robots ?? [];
    const onclick = () => explorer.place({
      positions: robots.map(({ node }) => node ?? 0), lights: robots.map(({ light }) => light ?? "").join(""),
    });
    return [`A run of these robots has up to ${counted(answer?.mostSteps, "step")} here. `,
      html("button", { class: "link", onclick }, "Start a new one from this scene")];
  }
  return ["Press Play, or choose the next step yourself."];
}

/** @param {Explorer} explorer */
export function addTimeline(explorer) {
  const scrub = find("#scrub", HTMLInputElement);
  const adversary = find("#adversary", HTMLSelectElement);
  const speed = find("#speed", HTMLSelectElement);
  speed.append(...SPEEDS.map((rate) => html("option", { value: rate }, `${counted(rate, "step")}/s`)));
  const position = find("#position", HTMLOutputElement);
  const captionLine = find("#caption", HTMLElement);
  const over = () => explorer.current && explorer.atEnd && !explorer.open;
  let timer = 0;

  /** @param {number} at */
  function jump(at) {
    explorer.playing = false;
    explorer.seek(at);
  }

  /** @param {number} stride */
  async function advance(stride) {
    if (explorer.job.running) return false;
    if (explorer.atEnd && !(explorer.open && (await explorer.extend()))) return false;
    const next = Math.min(explorer.state.at + stride, explorer.state.steps.length);
    // Play waits for a scene that is on its way.
    if (!explorer.playing || explorer.reel.at(next)) explorer.seek(next);
    return true;
  }

  async function tick() {
    // If Play is pressed before the server has answered, it waits.
    const ready = explorer.playing && explorer.current && !explorer.job.running;
    const stuck = ready && !(await advance(explorer.pace.stride));
    timer = 0;
    explorer.setPlaying(explorer.playing && !stuck && !over());
  }

  const play = onClick("#play", () => {
    if (!explorer.playing && over()) explorer.state.at = 0;
    explorer.setPlaying(!explorer.playing);
  });
  const first = onClick("#first", () => jump(0));
  const back = onClick("#back", () => jump(explorer.state.at - 1));
  const forward = onClick("#forward", () => {
    explorer.playing = false;
    advance(1);
  });
  scrub.addEventListener("input", () => jump(scrub.valueAsNumber));
  speed.addEventListener("change", () => explorer.view({ speed: speed.value }));
  adversary.addEventListener("change", () => {
    explorer.state.view.adversary = adversary.value;
    if (explorer.current) explorer.cut(over() ? 0 : explorer.state.at);
  });

  explorer.watch(() => {
    const { state, playing, current, run } = explorer;
    const steps = state.steps.length;
    const { delay } = explorer.pace;
    if (playing && current && timer === 0) timer = setTimeout(tick, steps === 0 ? 0 : delay);
    // A robot must arrive before the next frame sends it on.
    find("#ring", SVGElement).style.setProperty("--frame", playing ? `${delay}ms` : "1s");
    speed.value = SPEEDS.map(String).find((rate) => rate === state.view.speed) ?? "";
    adversary.value = state.view.adversary ?? "";
    play.textContent = playing ? "Pause" : over() && steps > 0 ? "Replay" : "Play";
    if (!current && !explorer.error) return;
    enable(play, current && (steps > 0 || explorer.open));
    enable(first, current && state.at > 0);
    enable(back, current && state.at > 0);
    enable(forward, current && !over());
    scrub.max = String(steps);
    scrub.value = String(state.at);
    scrub.disabled = !current || steps === 0;
    scrub.style.setProperty("--loop", `${(100 * (run?.loopStart ?? steps)) / steps || (steps ? 0 : 100)}%`);
    position.value = `${count(state.at)} / ${count(steps)}`;
    // Or the slider would change its length under the hand that drags it.
    position.style.width = `${2 * count(steps).length + 2}ch`;
    captionLine.setAttribute("aria-live", playing ? "off" : "polite");
    if (explorer.scene || !current) say(captionLine, ...caption(explorer));
  });
}
