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
  let checkedRules = "";

  /** @param {Api.Run | undefined} run @param {Record<string, string>} model What it was checked in. */
  function replayButton(run, model) {
    const onclick = async () => {
      const changes = { model: { ...model, nodes: String(run?.nodes) }, start: startOf(run), steps: run?.steps ?? [] };
      if (!(await explorer.change({ source: "rules", ...changes }))) return;
      find("#ring", SVGElement).scrollIntoView({ block: "nearest" });
      explorer.setPlaying(true);
    };
    return run && html("div", { class: "bar" },
      html("button", { id: "replay", class: "primary", onclick }, "Replay the counterexample"));
  }

  /** @param {AbortSignal} signal @returns {Promise<Child[]>} */
  async function verify(signal) {
    const { problem, state: { model, rules } } = explorer;
    const sizes = parseNumbers(range.value.trim() || String(problem.nodes), "n", MOST_RINGS);
    const [nodes = 0, lastNodes = 0] = [sizes[0], sizes.at(-1)];
    if (lastNodes - nodes >= sizes.length) throw new Error("n: give one range, such as 4..30");
    const request = { problem: { ...problem, nodes }, lastNodes, algorithm: { file: asFile(rules) } };
    /** @type {Api.VerifyReport[]} */
    const rings = [];
    /** @type {Api.VerifyReport} */
    let summary = {};
    for await (const event of stream("Verify", request, signal)) {
      if (event.ring) job.report(`Verified n = ${event.ring.lastNodes}`, rings.push(event.ring), sizes.length);
      summary = event.summary ?? summary;
    }
    const [head, ...rest] = verifyReport(summary, rings);
    return [head, replayButton(summary.counterexample, model), ...rest];
  }

  /** @param {AbortSignal} signal @returns {Promise<Child[]>} */
  async function prove(signal) {
    // A proof is about the file's own model, under any scheduler.
    const { scheduler } = explorer.state.model;
    const request = { file: asFile(explorer.state.rules), scheduler: explorer.problem.scheduler };
    const proof = (await call("Prove", request, signal)).report ?? {};
    const [head, ...rest] = proofReport(proof);
    return [head, replayButton(proof.counterexample, scheduler ? { scheduler } : {}), ...rest];
  }

  /** @param {string} kind */
  async function check(kind) {
    if (explorer.state.source !== "rules") explorer.switchTo("rules");
    checkedRules = explorer.state.rules;
    explorer.ruleError = undefined;
    fill(report);
    explorer.view({ check: kind });
    await job.run(kind === "prove" ? "Proving" : "Verifying",
      async (signal) => fill(report, ...(await (kind === "prove" ? prove : verify)(signal))),
      (error) => {
        if (placeOf(error)) explorer.ruleError = error;
        else fill(report, failure(error));
        explorer.view({ check: "" });
      });
  }

  onSubmit("#verify-form", () => check("verify"));
  onClick("#prove", () => check("prove"));
  range.addEventListener("input", () => explorer.view({ "verify-nodes": range.value }));
  explorer.whenOpened(() => explorer.state.view.check && check(explorer.state.view.check));
  explorer.watch(() => {
    const { rules, view } = explorer.state;
    if (range.value !== view["verify-nodes"]) range.value = view["verify-nodes"] ?? "";
    if (!checkedRules || rules === checkedRules) return;
    // A verdict must not outlive the text that it is about.
    checkedRules = view.check = "";
    job.drop();
    fill(report);
  });
}
