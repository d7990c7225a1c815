// Verifies or proves the editor's rules, and puts a counterexample on the ring.

import { startOf } from "../explorer.js";
import { asFile, call, stream } from "../lib/api.js";
import { fill, find, html, onClick, onSubmit } from "../lib/dom.js";
import { Job } from "../lib/job.js";
import { failure } from "../lib/parts.js";
import { parseNumbers } from "../lib/words.js";
import { placeOf } from "./editor.js";
import { proofReport, verifyReport } from "./reports.js";

/** @typedef {import("../lib/dom.js").Child} Child */

const MOST_RINGS = 10_000;

/** @param {import("../explorer.js").Explorer} explorer */
export function addChecks(explorer) {
  const job = new Job("#check-job");
  const report = find("#report", HTMLElement);
  const range = find("#verify-nodes", HTMLInputElement);
  let shownFor = "";

  /** All that the report depends on. A replay may choose another ring among those that were checked. */
  function question() {
    const { source, rules, model: { nodes, ...model }, view } = explorer.state;
    return JSON.stringify([source, rules, model, view.check === "verify" && (view["verify-nodes"]?.trim() || nodes)]);
  }

  /** @param {Api.Run | undefined} run */
  function replayButton(run) {
    const onclick = async () => {
      const model = { ...explorer.state.model, nodes: String(run?.nodes) };
      if (!(await explorer.change({ model, start: startOf(run), steps: run?.steps ?? [] }))) return;
      find("#ring", SVGElement).scrollIntoView({ block: "nearest" });
      explorer.setPlaying(true);
    };
    return run && html("div", { class: "bar" },
      html("button", { id: "replay", class: "primary", onclick }, "Replay the counterexample"));
  }

  /** @param {AbortSignal} signal @returns {Promise<Child[]>} */
  async function verify(signal) {
    const { problem, state: { rules } } = explorer;
    const sizes = parseNumbers(range.value.trim() || String(problem.nodes), "n", MOST_RINGS);
    const [nodes = 0, lastNodes = 0] = [sizes[0], sizes.at(-1)];
    const listedNodes = lastNodes - nodes < sizes.length ? [] : sizes;
    const request = { problem: { ...problem, nodes }, lastNodes, listedNodes, algorithm: { file: asFile(rules) } };
    /** @type {Api.VerifyReport[]} */
    const rings = [];
    /** @type {Api.VerifyReport} */
    let summary = {};
    for await (const event of stream("Verify", request, signal)) {
      if (event.ring) job.report(`Checked n = ${event.ring.lastNodes}`, rings.push(event.ring), sizes.length);
      summary = event.summary ?? summary;
    }
    const [head, ...rest] = verifyReport(summary, rings);
    return [head, replayButton(summary.counterexample), ...rest];
  }

  /** @param {AbortSignal} signal @returns {Promise<Child[]>} */
  async function prove(signal) {
    const others = explorer.overrides.filter((name) => name !== "robots" && name !== "scheduler");
    if (others.length > 0) {
      throw new Error(`a proof is about the file's own model, so set ${others.join(", ")} there and not in the form`);
    }
    const { robots, scheduler } = explorer.problem;
    const request = { file: asFile(explorer.state.rules), robots, scheduler };
    const proof = (await call("Prove", request, signal)).report ?? {};
    const [head, ...rest] = proofReport(proof);
    return [head, replayButton(proof.counterexample), ...rest];
  }

  /** @param {string} kind */
  async function check(kind) {
    if (explorer.state.source !== "rules") explorer.switchTo("rules");
    explorer.state.view.check = kind;
    shownFor = question();
    explorer.ruleError = undefined;
    fill(report);
    explorer.draw();
    await job.run(kind === "prove" ? "Proving" : "Verifying",
      async (signal) => fill(report, ...(await (kind === "prove" ? prove : verify)(signal))),
      (error) => {
        if (placeOf(error)) explorer.ruleError = error;
        else fill(report, failure(error));
        explorer.state.view.check = "";
        shownFor = question();
        explorer.draw();
      });
  }

  onSubmit("#verify-form", () => check("verify"));
  onClick("#prove", () => check("prove"));
  range.addEventListener("input", () => explorer.view({ "verify-nodes": range.value }));
  explorer.whenOpened((view) => view.check && check(view.check));
  explorer.watch(() => {
    const { view } = explorer.state;
    if (range.value !== view["verify-nodes"]) range.value = view["verify-nodes"] ?? "";
    if (!shownFor || shownFor === question()) return;
    // A verdict must not outlive the text or the model that it is about.
    shownFor = view.check = "";
    job.drop();
    fill(report);
  });
}
