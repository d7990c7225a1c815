// The state, and the server's answer about it. Panels change the first and draw both.

import { asFile, call } from "./lib/api.js";
import { fitted, whereOf } from "./lib/graphs.js";
import { Job } from "./lib/job.js";
import { paceOf } from "./lib/pace.js";
import { Reel } from "./lib/reel.js";
import { MODEL_FIELDS, firstState, modelOf, only, problemOf, unusual } from "./lib/state.js";
import { choicesIn } from "./lib/steps.js";

/** @typedef {import("./lib/state.js").State} State */

/** The first part of a run that may have no end. Each later part doubles the run. */
const WORST_STEPS = 2000;
const RANDOM_STEPS = 100;
/** The scenes of one call: how many, and how many of those lie before the one on show. */
const WINDOW = 240;
const BEHIND = 60;
/** Play asks for scenes this many frames before it needs them. */
const AHEAD = 100;

export class Explorer {
  state = firstState();
  /**
   * The last one that came. It is about `state` only if `current`.
   * @type {Api.PlayResponse | undefined}
   */
  answer;
  current = false;
  /** @type {Error | undefined} */
  error;
  /**
   * What a check of the rules found wrong with their text.
   * @type {Error | undefined}
   */
  ruleError;
  playing = false;
  job = new Job("#stage-job");
  reel = new Reel();
  /** @type {Pick<State, "start" | "steps" | "at" | "strategyId">[]} */
  #past = [];
  /** The graph of `answer`, as the state had it. */
  #answeredOn = "";
  /** @type {(() => void)[]} */
  #views = [];
  /** @type {((view: State["view"]) => void)[]} */
  #openers = [];

  /** @param {() => void} view Runs after every change. */
  watch(view) {
    this.#views.push(view);
  }

  /** @param {(view: State["view"]) => void} opener Runs after a link has replaced the whole state. */
  whenOpened(opener) {
    this.#openers.push(opener);
  }

  draw() {
    if (this.current && !this.reel.loading) this.#loadScenes();
    for (const view of this.#views) view();
  }

  /** In a long run it may come later than the answer. */
  get scene() {
    return this.current ? this.reel.at(this.state.at) : undefined;
  }

  get pace() {
    return paceOf(this.state.view.speed, this.state.steps.length);
  }

  get run() {
    return this.current ? this.answer?.run : undefined;
  }

  get atEnd() {
    return this.state.at >= this.state.steps.length;
  }

  /** The server's adversary has something to add. */
  get open() {
    return this.run?.ending === "ENDING_TRUNCATED" && this.state.steps.length < (this.answer?.mostSteps ?? 0);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  /**
   * With what the rules state filled in.
   * @returns {Record<string, string>}
   */
  get model() {
    const stated = this.state.source === "rules" && this.answer?.problem;
    return { ...MODEL_FIELDS, ...(stated ? modelOf(stated) : {}), ...this.state.model };
  }

  /** As the server has it, once that has answered. A ring has no name. */
  get graph() {
    const asked = this.state.model.graph ?? "";
    const answer = asked === this.#answeredOn ? this.answer : undefined;
    return { name: answer?.run?.graph ?? asked, places: answer?.places };
  }

  /** The fields of the form that go before what the rules state. */
  get overrides() {
    const { source, model } = this.state;
    return source === "rules" ? Object.keys(model).filter((name) => !["nodes", "graph"].includes(name)) : [];
  }

  get problem() {
    return problemOf(this.state.model, this.state.start);
  }

  /** What the robots run, as Play and GraphClasses take it. */
  get subject() {
    const { source, rules, strategyId } = this.state;
    return { problem: this.problem, ...(source === "rules" ? { file: asFile(rules) } : { strategyId }) };
  }

  /** The same for the same algorithm in the same model. */
  get subjectKey() {
    return JSON.stringify([this.problem, this.state.source === "rules" && this.state.rules]);
  }

  /** @param {State} state */
  load(state) {
    // Panels strike the last link's results from the state as they draw it.
    const view = { ...state.view };
    this.#past = [];
    this.answer = this.ruleError = undefined;
    this.state = state;
    this.#ask();
    for (const opener of this.#openers) opener(view);
  }

  /**
   * Another algorithm or model, and so another run.
   * @param {Partial<State>} changes
   */
  change(changes) {
    this.#past = [];
    this.ruleError = undefined;
    Object.assign(this.state, { strategyId: "", start: undefined, steps: [], at: 0 }, changes);
    return this.#ask();
  }

  /** @param {"strategy" | "rules"} source @param {string} rules */
  switchTo(source, rules = this.state.rules) {
    const model = this.model;
    // A choice in the form stays, unless the file states another.
    const kept = only(this.state.model, (name) => ["scheduler", "task"].includes(name)
      && !new RegExp(`^\\s*${name}\\s+[\\w-]+\\s*(#.*)?$`, "im").test(rules));
    return this.change({
      source, rules,
      model: source === "rules" ? fitted({ ...whereOf(model), ...kept }, rules) : unusual(model, MODEL_FIELDS),
    });
  }

  /**
   * While the user types, the server is not asked.
   * @param {string} rules
   */
  edit(rules) {
    this.job.drop();
    this.reel.clear();
    this.current = this.playing = false;
    this.error = this.ruleError = undefined;
    Object.assign(this.state, { rules, steps: [], at: 0 });
    this.draw();
  }

  /** @param {Record<string, string>} changes */
  view(changes) {
    Object.assign(this.state.view, changes);
    this.draw();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    this.playing = playing;
    this.draw();
  }

  /** @param {number} at */
  seek(at) {
    this.state.at = Math.max(0, Math.min(at, this.state.steps.length));
    this.draw();
  }

  /** @param {Api.Configuration} start */
  place(start) {
    this.#remember();
    Object.assign(this.state, { start, steps: [], at: 0 });
    if (this.state.model.starts === "placed") this.state.strategyId = "";
    return this.#ask();
  }

  /**
   * Any steps after the scene on show give way to this one.
   * @param {Api.Run.Action[]} actions
   */
  act(actions) {
    return this.#branch(this.state.at, [{ actions }]);
  }

  /**
   * Drops the steps from this one on.
   * @param {number} at
   */
  cut(at) {
    return this.#branch(at, []);
  }

  undo() {
    Object.assign(this.state, this.#past.pop());
    return this.#ask();
  }

  retry() {
    return this.#ask();
  }

  /** Lets the server's adversary add steps. False if it adds none. */
  async extend() {
    const before = this.state.steps.length;
    const [seed] = crypto.getRandomValues(new Uint32Array(1));
    const ends = this.scene?.verdict === "VERDICT_FAILS" || this.scene?.remainingMoves !== undefined;
    /** @type {Api.PlayRequest} */
    const more = this.state.view.adversary === "random"
      ? { adversary: "ADVERSARY_RANDOM", seed: String(seed), moreSteps: Math.max(before, RANDOM_STEPS) }
      : { moreSteps: ends ? this.answer?.mostSteps : Math.max(before, WORST_STEPS) };
    this.#remember();
    return (await this.#fetch(more)) && this.state.steps.length > before;
  }

  #remember() {
    const { start, steps, at, strategyId } = this.state;
    this.#past.push({ start, steps, at, strategyId });
  }

  /** @param {number} at @param {Api.Run.Step[]} more */
  #branch(at, more) {
    this.#remember();
    Object.assign(this.state, { steps: [...this.state.steps.slice(0, at), ...more], at: at + more.length });
    return this.#ask();
  }

  #ask() {
    this.current = this.playing = false;
    this.reel.clear();
    return this.#fetch({});
  }

  #around() {
    return { first: Math.max(this.state.at - BEHIND, 0), stride: 1, count: WINDOW };
  }

  /** The scenes to ask for, if the one on show is missing or one that Play will soon show. */
  #missing() {
    const { at, steps } = this.state;
    if (!this.playing) return this.scene ? undefined : this.#around();
    const { stride } = this.pace;
    for (let frame = 0; frame <= AHEAD; ++frame) {
      const first = Math.min(at + frame * stride, steps.length);
      if (!this.reel.at(first)) return { first, stride, count: WINDOW };
    }
    return undefined;
  }

  async #loadScenes() {
    const window = this.#missing();
    if (!window) return;
    const { start, steps } = this.state;
    // No scene depends on the steps after it.
    const needed = steps.slice(0, window.first + window.stride * (window.count - 1));
    await this.reel.load({ ...this.subject, start, steps: needed, window }).catch((error) => {
      this.error = error;
      this.current = this.playing = false;
    });
    this.draw();
  }

  /** @param {Api.PlayRequest} more */
  async #fetch(more) {
    this.error = undefined;
    const { start, steps } = this.state;
    const request = { ...this.subject, start, steps, window: this.#around(), ...more };
    const done = this.job.run("Working", async (signal) => {
      this.#accept(await call("Play", request, signal));
    }, (error) => {
      this.error = error;
      this.playing = false;
    });
    this.draw();
    const answered = await done;
    this.draw();
    return answered;
  }

  /** @param {Api.PlayResponse} answer */
  #accept(answer) {
    const steps = (answer.run?.steps ?? []).map(choicesIn);
    Object.assign(this.state, {
      start: startOf(answer.run), steps, strategyId: answer.strategyId ?? "", at: Math.min(this.state.at, steps.length),
    });
    this.answer = answer;
    this.#answeredOn = this.state.model.graph ?? "";
    this.reel.add(answer.scenes);
    this.current = true;
  }
}

/** @param {Api.Run | undefined} run @returns {Api.Configuration} */
export function startOf(run) {
  return { positions: run?.start, lights: run?.startLights ?? "" };
}
