// The reports of Verify and Prove.

import { html } from "../lib/dom.js";
import { badge, fact, facts, headline, toneOf } from "../lib/parts.js";
import { className, count, counted, describe, graphsText, schedulerName, sentence, word } from "../lib/words.js";

const MOST_NAMED = 12;

/** @type {Partial<Record<Api.VerifyReport.LeftOut.Reason, string>>} */
const LEFT_OUT = {
  REASON_LOST: "that no algorithm gathers from", REASON_TOWER: "with a tower", REASON_PERIODIC: "with a period",
  REASON_SYMMETRIC: "with an axis", REASON_NOT_CLAIMED: "that the file does not claim",
};

/** @param {string | undefined} cost */
function movesText(cost) {
  return cost ? counted(cost, "move") : "unboundedly many moves";
}

/**
 * A report may be about many rings, so each start names its own.
 * @param {number[] | undefined} gaps @param {string | undefined} cost @param {string} [lights]
 */
function takes(gaps = [], cost, lights) {
  return [html("code", {}, className({ gaps, lights })), ` on n = ${gaps.reduce((sum, gap) => sum + gap + 1, 0)}`,
    ` takes ${movesText(cost)}`];
}

/**
 * @param {boolean | undefined} optimal @param {Api.VerifyReport.CostMismatch | undefined} excess
 * @param {Api.Scheduler | undefined} scheduler
 */
function optimality(optimal, excess, scheduler) {
  if (optimal) return fact("Optimal", "Yes: every start takes the fewest moves possible");
  return excess && fact("Optimal", "No: ", ...takes(excess.start, excess.cost), "; the least",
    scheduler === "SCHEDULER_ASYNC" && " under SSYNC", ` is ${count(excess.expectedCost)}`);
}

/** @param {Api.VerifyReport} report @param {Api.VerifyReport[]} rings */
export function verifyReport(report, rings) {
  const failing = rings.filter((ring) => ring.verdict === "VERDICT_FAILS")
    .map((ring) => (ring.graphs ? graphsText(ring.graphs) : ring.lastNodes));
  const { graphs, worstClass } = report;
  if (graphs && failing.length > MOST_NAMED) {
    failing.splice(MOST_NAMED - 1, Infinity, `and ${count(failing.length - MOST_NAMED + 1)} more`);
  }
  const skipped = (report.skippedRings ?? 0) + (report.emptyRings ?? 0);
  const lit = (report.problem?.colours ?? 1) > 1;
  const misstated = report.firstMisstated;
  return [
    headline(toneOf(report.verdict), sentence(word(report.verdict)),
      describe({ ...report.problem, graphs }, report.lastNodes, report.listedNodes)),
    facts(
      failing.length > 0 && fact("Failing", counted(report.failingStarts, "start"),
        `, on ${graphs ? "" : "n = "}${failing.join(", ")}`,
        report.failingUnclaimedStarts && `; the file does not claim ${count(report.failingUnclaimedStarts)} of them`),
      report.undecidedReason && fact("Undecided",
        `From ${graphs ? graphsText(graphs.slice(-1)) : `n = ${report.lastNodes}`} on: ${report.undecidedReason}`),
      fact("Starts", report.startsFromFile ? "Only those that the file states"
        : `${sentence(word(report.startKind) || "as listed")}${lit ? ", with all lights a" : ""}`),
      ...(report.leftOut ?? []).map(({ classes, reason }) => fact("Left out",
        classes ? counted(classes, "class", "classes") : "All classes",
        graphs && reason === "REASON_SYMMETRIC" ? " with a symmetry"
          : ` ${(reason && LEFT_OUT[reason]) ?? word(reason)}`)),
      skipped > 0 && fact("Skipped",
        `${counted(skipped, graphs ? "graph" : "ring")} that the file leaves out, or with no such start`),
      fact("Searched", `${counted(report.starts, "start")} and ${counted(report.states, "state")}, up to symmetry`),
      report.worstStart && fact("Worst start", ...takes(report.worstStart, report.worstMoves, report.worstStartLights)),
      worstClass && fact("Worst start", html("code", {}, className(worstClass)),
        worstClass.graph && ` on ${worstClass.graph}`, ` takes ${movesText(report.worstMoves)}`),
      optimality(report.optimal, report.largestExcess, report.problem?.scheduler),
      misstated && fact("Misstated", ...takes(misstated.start, misstated.cost),
        `; its row says ${count(misstated.expectedCost)}`),
      report.unfiredRules && fact("Never fired",
        report.unfiredRules.map((rule) => rule.label ?? `line ${rule.line}`).join(", "))),
  ];
}

/** @param {Api.Obligation} obligation */
function obligationRow({ name, claim, result, nodes, gaps }) {
  const tone = result === "RESULT_PROVED" ? "good" : result === "RESULT_BROKEN" ? "bad" : "open";
  return html("li", {}, badge(tone, sentence(word(result))),
    html("span", {}, html("code", {}, name), ` ${claim}`,
      nodes !== undefined && `: not in ${className({ gaps })} on n = ${nodes}`));
}

/** @param {Api.ProofReport} report */
export function proofReport(report) {
  const rings = `every ring${report.nodesCondition ? ` with ${report.nodesCondition}` : ""}`;
  const sensor = (report.multiplicity ?? "MULTIPLICITY_STRONG") === "MULTIPLICITY_STRONG" ? ""
    : `, multiplicity ${word(report.multiplicity)}`;
  const obligations = report.obligations ?? [];
  const firstTry = obligations.filter((each) => each.superseded);
  const list = (/** @type {Api.Obligation[]} */ some) =>
    html("ul", { class: "obligations" }, ...some.map(obligationRow));
  return [
    headline(toneOf(report.verdict), sentence(word(report.verdict)),
      `${counted(report.robots, "robot")} on ${rings}, ${schedulerName(report.scheduler)}${sensor}`),
    facts(
      report.undecidedReason && fact("Undecided", sentence(report.undecidedReason)),
      fact("Starts", report.startsFromFile ? "The classes that the file states" : "All classes",
        !report.symmetricStarts && ", but the periodic and edge-edge ones",
        ...(report.startLines ?? []).map((line) => html("div", {}, html("code", {}, line)))),
      report.certificate && fact("Proof", `By ${counted(report.certificate.regions, "region")}`),
      optimality(report.optimal, report.excess, report.scheduler)),
    list(obligations.filter((each) => !each.superseded)),
    firstTry.length > 0 && html("details", {}, html("summary", {}, "The direct proof that was tried first"),
      list(firstTry)),
  ];
}
