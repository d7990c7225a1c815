// Verifies or proves the editor's rules, and puts a counterexample on the ring.

import { startOf } from "../explorer.js";
import { asFile, call, stream } from "../lib/api.js";
import { fill, find, html, onClick, onSubmit } from "../lib/dom.js";
import { kindOf, movedTo, sizeOf, whereOn } from "../lib/graphs.js";
import { Job } from "../lib/job.js";
import { failure } from "../lib/parts.js";
import { graphsText, parseNumbers } from "../lib/words.js";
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

  function sizesAsked() {
    const { model, view } = explorer.state;
    return (kindOf(model) !== "edges" && view["verify-nodes"]?.trim()) || sizeOf(model);
  }

  /** All that the report depends on. A replay may choose another size among those that were checked. */
  function question() {
    const { source, rules, model, view } = explorer.state;
    return JSON.stringify([source, rules, movedTo(model, {}), kindOf(model), view.check === "verify" && sizesAsked()]);
  }

  /** @param {Api.Run | undefined} run */
  function replayButton(run) {
    const onclick = async () => {
      const model = movedTo(explorer.state.model, run?.graph ? { graph: run.graph } : whereOn("ring", `${run?.nodes}`));
      // The server may spell a graph otherwise than the user did, and the report is to stay.
      const same = explorer.graph.name === run?.graph;
      if (!(await explorer.change({ ...(!same && { model }), start: startOf(run), steps: run?.steps ?? [] }))) return;
      find("#ring", SVGElement).scrollIntoView({ block: "nearest" });
      explorer.setPlaying(true);
    };
    return run && html("div", { class: "bar" },
      html("button", { id: "replay", class: "primary", onclick }, "Replay the counterexample"));
  }

  /** @param {AbortSignal} signal @returns {Promise<Child[]>} */
  async function verify(signal) {
    const { problem, state: { rules, model } } = explorer;
    const sizes = model.graph ? [] : parseNumbers(sizesAsked(), "n", MOST_RINGS);
    const [nodes = 0, lastNodes = 0] = [sizes[0], sizes.at(-1)];
    const listedNodes = lastNodes - nodes < sizes.length ? [] : sizes;
    const request = {
      algorithm: { file: asFile(rules) },
      ...(model.graph ? { problem, graphs: [`${kindOf(model)}:${sizesAsked()}`] }
        : { problem: { ...problem, nodes }, lastNodes, listedNodes }),
    };
    /** @type {Api.VerifyReport[]} */
    const rings = [];
    /** @type {Api.VerifyReport} */
    let summary = {};
    for await (const event of stream("Verify", request, signal)) {
      const { ring } = event;
      const name = ring?.graphs ? graphsText(ring.graphs) : `n = ${ring?.lastNodes}`;
      if (ring) job.report(`Checked ${name}`, rings.push(ring), sizes.length);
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
  const proveButton = onClick("#prove", () => check("prove"));
  range.addEventListener("input", () => explorer.view({ "verify-nodes": range.value }));
  explorer.whenOpened((view) => view.check && check(view.check));
  explorer.watch(() => {
    const { view, model } = explorer.state;
    const kind = kindOf(model);
    const label = find("#verify-form label", HTMLElement);
    proveButton.hidden = kind !== "ring";
    label.hidden = kind === "edges";
    label.firstChild?.replaceWith(kind === "ring" ? "for n = " : `on ${kind}: `);
    range.placeholder = kind === "ring" ? "this ring" : sizeOf(model);
    range.title = `A size, or a range such as ${["grid", "torus"].includes(kind) ? "3..8x3..8" : "4..30"}`;
    if (range.value !== view["verify-nodes"]) range.value = view["verify-nodes"] ?? "";
    if (!shownFor || shownFor === question()) return;
    // A verdict must not outlive the text or the model that it is about.
    shownFor = view.check = "";
    job.drop();
    fill(report);
  });
}
