// The scenes of the run that are at hand. A long run has too many to fetch at once.

import { call } from "./api.js";

const MOST_KEPT = 1500;

export class Reel {
  /** @type {Map<number, Api.Scene>} */
  #scenes = new Map();
  /** @type {AbortController | undefined} */
  #loading;

  get loading() {
    return this.#loading !== undefined;
  }

  /** @param {number} number */
  at(number) {
    return this.#scenes.get(number);
  }

  /** @param {Api.Scene[]} scenes */
  add(scenes = []) {
    for (const scene of scenes) if (!this.at(scene.number ?? 0)) this.#scenes.set(scene.number ?? 0, scene);
    for (const oldest of [...this.#scenes.keys()].slice(0, -MOST_KEPT)) this.#scenes.delete(oldest);
  }

  /** For another run. */
  clear() {
    this.#loading?.abort();
    this.#loading = undefined;
    this.#scenes.clear();
  }

  /**
   * Does not fail once the run is another.
   * @param {Api.PlayRequest} request
   */
  async load(request) {
    const own = (this.#loading = new AbortController());
    try {
      const { scenes } = await call("Play", request, own.signal);
      if (this.#loading === own) this.add(scenes);
    } catch (error) {
      if (this.#loading === own) throw error;
    } finally {
      if (this.#loading === own) this.#loading = undefined;
    }
  }
}
