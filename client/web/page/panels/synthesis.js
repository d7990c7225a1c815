// Synthesizes for the model, and sums up what is won and lost.

import { stream, wholeFile } from "../lib/api.js";
import { fill, find, html, onClick, save } from "../lib/dom.js";
import { Job } from "../lib/job.js";
import { fact, facts, failure, headline } from "../lib/parts.js";
import { className, count, counted, deed, describe, sentence, word } from "../lib/words.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */
/** @typedef {(name: Api.ClassName) => HTMLElement} StartButton */

const MOST_LISTED = 12;

/** @type {Partial<Record<Api.Outlook, string>>} */
const CLAIMS = { OUTLOOK_GATHERS: "Won", OUTLOOK_IMPOSSIBLE: "Lost", OUTLOOK_NOT_ASKED: "Not asked" };

/**
 * What `coverage.starts` counts.
 * @param {Api.Summary} summary
 */
function askedStarts({ problem, coverage, rules, conclusion }) {
  if (!problem?.starts && !rules) return `${counted(coverage?.starts, "class", "classes")} that SSYNC wins`;
  const words = conclusion?.scope === "SCOPE_LISTED" ? "starts" : conclusion?.starts ?? "";
  return `${count(coverage?.starts)} ${coverage?.starts === "1" ? words.replace("starts", "start") : words}`;
}

/** @param {Api.Summary} summary @param {StartButton} start */
function impossibility(summary, start) {
  const { problem, coverage } = summary;
  const blame = coverage?.blame ?? (summary.starts ?? []).filter((row) => row.outlook === "OUTLOOK_IMPOSSIBLE");
  return [fact("Because", `No algorithm makes the robots ${deed(problem)} from `,
    blame.length === 0 ? `any of the ${askedStarts(summary)}` : blame.length > 1 && "all of ",
    ...blame.map(start)),
  summary.conclusion?.alternative
    && fact("Not asked", "Other starts. To try them, choose all starts and any start, under More")];
}

/** @param {Api.Summary} summary */
function classCounts({ classes, winningClasses, lost = {}, coverage = {} }) {
  const reasons = Object.entries({
    periodic: lost.periodic, "with an edge-edge axis": lost.edgeEdge, "although no symmetry shows it": lost.other,
  }).flatMap(([reason, number]) => (number ? [`${count(number)} ${reason}`] : []));
  return [
    fact("Won", `${count(winningClasses)} of ${counted(classes, "class", "classes")}, whatever the adversary does`),
    fact("Lost", reasons.join(", ") || "None"),
    coverage.inConflict && fact("In conflict", `${count(coverage.inConflict)} that can be won, but not with the rest`),
    coverage.undecided && fact("Undecided", count(coverage.undecided)),
    coverage.notAsked && fact("Not asked", `${count(coverage.notAsked)} outside the starts`),
  ];
}

/** @param {Api.Summary} summary @param {Api.Coverage} coverage @param {StartButton} start */
function served(summary, coverage, start) {
  if (summary.problem?.anyStart) return [fact("Start", ...(coverage.served ?? []).map(start))];
  const missing = Number(coverage.starts ?? 0) - Number(coverage.servedStarts ?? 0);
  const listed = (coverage.leftOut ?? []).slice(0, MOST_LISTED);
  return [
    fact("Served", `${count(coverage.servedStarts)} of ${askedStarts(summary)}`,
      missing > 0 && coverage.largest && "; no algorithm serves more"),
    missing > 0 && fact("Left out",
      ...listed.map((each) => html("div", {}, start(each), word(each.outlook).replace("-", " "))),
      missing > listed.length && `and ${count(missing - listed.length)} more`),
  ];
}

/** @param {Api.Summary} summary */
function optimality({ conclusion, classes, coverage = {}, worstCost }) {
  if (conclusion?.costs === "COSTS_LEAST") return "; every cost is the least there is";
  if (!classes) return "; costs are not minimized";
  const bound = coverage.worstCostAtLeast;
  if (bound) return bound === worstCost ? "; no algorithm stays below that" : `; no algorithm stays below ${bound}`;
  return coverage.optimal ? "; every cost is the least there is" : "; not shown to be the least";
}

/** @param {Api.Summary} summary @param {StartButton} start */
function strategy(summary, start) {
  const { coverage, rules, worstStart, worstClass, worstCost } = summary;
  const worst = worstClass ?? (worstStart && { gaps: worstStart, lights: summary.worstStartLights });
  return [
    ...(summary.claims ?? []).map(({ outlook, classes = "" }) =>
      fact((outlook && CLAIMS[outlook]) ?? "Undecided", sentence(classes))),
    ...(summary.classes ? classCounts(summary) : []),
    ...(coverage ? served(summary, coverage, start) : []),
    worst && fact("Worst start", start(worst),
      `takes ${worstCost ? counted(worstCost, "move") : "unboundedly many moves"}`, optimality(summary)),
    rules && fact("Rules", `A robot acts in ${count(rules.acting)} of ${counted(rules.observations, "observation")}`),
    fact("Strategy", html("code", {}, summary.strategyId), summary.cached && " (cached)"),
  ];
}

/** @param {Explorer} explorer */
export function addSynthesis(explorer) {
  // The ring waits for the same solve, which goes on as long as anybody does.
  const job = new Job("#synthesis-job", () => explorer.job.cancel());
  const result = find("#summary", HTMLElement);
  let shownFor = "";

  /** @type {StartButton} */
  const start = ({ gaps, nodes, lights }) => html("button", {
    class: "start", title: "Start from here", onclick: () => explorer.place({ gaps, nodes, lights }),
  }, className({ gaps, nodes, lights }));

  /** @param {string} kind @param {(text: string) => unknown} use */
  const fetchFile = (kind, use) => job.run("Writing", async (signal) => {
    use((await wholeFile(stream("ExportFile", { problem: explorer.problem, format: kind }, signal))).text);
  }, (error) => result.append(failure(error)));

  /** @param {string} text */
  function editRules(text) {
    explorer.state.view.tab = "rules";
    explorer.switchTo("rules", text);
  }

  /** @param {Api.Summary} summary */
  function show(summary) {
    const { verdict, final, limit } = summary.conclusion ?? {};
    const impossible = verdict === "VERDICT_IMPOSSIBLE";
    const question = describe(summary.problem);
    const found = Boolean(summary.strategyId);
    // Where robots see a whole graph, there are no patterns to write.
    const format = summary.problem?.graphs && !summary.problem.visibility ? "csv" : "rules";
    const named = (/** @type {Api.ClassName} */ name) => html("code", { class: "start" }, className(name));
    fill(result,
      impossible ? headline("bad", "Impossible", question)
      : !final && found ? headline("open", "Not final", question)
      : verdict === "VERDICT_UNDECIDED" ? headline("open", "Undecided", question)
      : headline("good", summary.claims ? "Ready" : "Solved", question),
      facts(limit && fact("Cut short", sentence(limit)),
        ...(impossible ? impossibility(summary, named) : found ? strategy(summary, start) : [])),
      html("div", { class: "bar" },
        impossible && html("button", { onclick: () => fetchFile("dimacs", (text) => save("evidence.cnf", text)) },
          "Download the evidence"),
        found && summary.rules && html("button", { onclick: () => fetchFile(format, editRules) }, "Edit as rules")));
  }

  async function synthesize() {
    if (explorer.state.source !== "strategy") explorer.switchTo("strategy");
    else if (!explorer.current && !explorer.job.running) explorer.retry();
    shownFor = explorer.subjectKey;
    fill(result);
    explorer.view({ summary: "yes" });
    await job.run("Solving", async (signal) => {
      const request = { problem: explorer.problem, reportOnListed: true };
      for await (const { progress, summary } of stream("Synthesize", request, signal)) {
        const { phase, done = 0, total = 0 } = progress ?? {};
        if (phase) job.report(sentence(phase), Number(done), Number(total));
        if (summary) show(summary);
      }
    }, (error) => {
      fill(result, failure(error));
      explorer.view({ summary: "" });
    });
  }

  onClick("#synthesize", synthesize);
  explorer.whenOpened((view) => view.summary && synthesize());
  explorer.watch(() => {
    if (!shownFor || shownFor === explorer.subjectKey) return;
    shownFor = explorer.state.view.summary = "";
    job.drop();
    fill(result);
  });
}
