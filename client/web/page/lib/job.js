// One piece of work at a time, with a bar that shows its progress and cancels it.

import { dress, find, html } from "./dom.js";

export class Cancelled extends Error {}

export class Job {
  /** @type {AbortController | undefined} */
  #running;
  #bar;
  #label = html("span");
  #clock = html("span", { class: "hint" });
  #progress = html("progress", { "aria-label": "Progress" });

  /** @param {string} selector @param {() => void} onCancel */
  constructor(selector, onCancel = () => {}) {
    const onclick = () => {
      this.cancel();
      onCancel();
    };
    this.#bar = dress(find(selector, HTMLElement), {},
      [this.#label, this.#progress, this.#clock, html("button", { type: "button", onclick }, "Cancel")]);
  }

  get running() {
    return this.#running !== undefined;
  }

  /** The work's `fail` hears of this. */
  cancel() {
    this.#running?.abort(new Cancelled("Cancelled."));
  }

  /** Nobody hears of this: its answer is no longer wanted. */
  drop() {
    const running = this.#running;
    this.#running = undefined;
    this.#bar.hidden = true;
    running?.abort();
  }

  /** @param {string} label @param {number} done @param {number} total 0 if unknown. */
  report(label, done = 0, total = 0) {
    this.#label.textContent = label;
    dress(this.#progress, { max: total || undefined, value: total ? done : undefined });
  }

  /**
   * Drops any earlier work. False if this one fails or is dropped in turn.
   * @param {string} label
   * @param {(signal: AbortSignal) => Promise<void>} work
   * @param {(error: Error) => void} fail
   */
  async run(label, work, fail) {
    this.drop();
    const own = (this.#running = new AbortController());
    const began = performance.now();
    this.#clock.textContent = "";
    const ticking = setInterval(() => {
      this.#clock.textContent = `${Math.round((performance.now() - began) / 1000)} s`;
    }, 1000);
    this.report(label);
    this.#bar.hidden = false;
    try {
      await work(own.signal);
      return this.#running === own;
    } catch (error) {
      if (this.#running === own) fail(own.signal.aborted ? own.signal.reason : error);
      return false;
    } finally {
      clearInterval(ticking);
      if (this.#running === own) this.drop();
    }
  }
}
