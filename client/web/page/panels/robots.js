// What each robot observes and decides, and the adversary's choice of who acts.

import { enable, fill, find, html, onClick } from "../lib/dom.js";
import { nodeName } from "../lib/graphs.js";
import { told, way } from "../lib/words.js";
import { body, icon, legend } from "../stage/glyph.js";

/** @typedef {import("../explorer.js").Explorer} Explorer */

/** @type {Partial<Record<Api.PlayResponse.Actors, string>>} */
const HINTS = {
  ACTORS_ALL: "You are the adversary. All robots act at once, and you direct those that are disoriented.",
  ACTORS_SOME: "You are the adversary. Choose which robots act together, and direct those that are disoriented.",
  ACTORS_ONE: "You are the adversary. Choose which robot acts next, and direct it if it is disoriented.",
};

/** @type {Partial<Record<Api.PlayResponse.Notation, string>>} */
const NOTATIONS = {
  NOTATION_GAPS: "A view lists the gaps between robots, clockwise from the robot's own node. A gap counts empty "
    + "nodes, and is -1 within another tower.",
  NOTATION_NODE_GAPS: "A view lists the empty nodes between occupied ones, clockwise from the robot's own node.",
  NOTATION_NODES: "A view goes clockwise from the robot's own node: who is on a node in brackets, then the number "
    + "of empty nodes.",
  NOTATION_ROW: "A view lists the nodes in sight clockwise, with the robot's own in brackets.",
  NOTATION_PATCH: "A view shows the nodes in sight, with the robot's own in brackets and x for a wall. The robot knows "
    + "no north; the directions here are those of the page.",
  NOTATION_ROBOTS: "A view lists the node of each robot, with the robot's own in brackets. It cannot tell apart views "
    + "that a symmetry of the graph exchanges.",
};
const LINE_NOTATION = "A view lists the nodes in sight from the west, with the robot's own in brackets and x for a "
  + "wall.";

/** @type {Partial<Record<Api.Move, string>>} */
const SIGNS = {
  MOVE_FORWARD: "↻", MOVE_BACKWARD: "↺", MOVE_NORTH: "↑", MOVE_EAST: "→", MOVE_SOUTH: "↓", MOVE_WEST: "←",
};
const TURNS = ["", "turned right", "turned half round", "turned left"];

/**
 * The rows of a patch stand one below the other, as in a rule file.
 * @param {Api.Scene.Robot} robot @param {Api.PlayResponse} answer
 */
function viewOf({ view = "", viewMirrored, viewTurns = 0 }, { notation, run }) {
  const changes = run?.graph ? [viewMirrored && "mirrored", TURNS[viewTurns]].filter(Boolean).join(" and ") : "";
  const note = changes ? ` ${changes}, as in its rule` : viewMirrored && " read anticlockwise";
  const rows = view.split(" / ").map((row) => row.split(" "));
  const cells = rows.flatMap((row, y) => row.map((text, x) => {
    const cell = html("span", {}, `${text} `);
    cell.style.gridArea = `${y + 1} / ${x + 1 + (rows.length - row.length) / 2}`;
    return cell;
  }));
  return [notation === "NOTATION_PATCH" ? html("code", { class: "patch" }, ...cells) : html("code", {}, view),
    note && html("span", { class: "hint" }, note)];
}

/** @param {Api.Run.Action} option */
function isCrash(option) {
  return option.phase === "PHASE_CRASH";
}

/** @param {Api.Run.Action} option @param {string} going Its way, as a sign or in words. */
function nameOf(option, going) {
  const sign = going && ` ${going}`;
  switch (option.phase) {
    case "PHASE_CRASH": return "Crash";
    case "PHASE_LIGHT": return `Show ${option.light}`;
    case "PHASE_LOOK": return `Look${option.disoriented ? sign : ""}`;
    default: return sign ? `Move${sign}` : "Act";
  }
}

/** @param {Api.Scene.Robot} robot @param {Api.PlayResponse} answer */
function decision(robot, answer) {
  if (robot.crashed) return ["has crashed"];
  const going = way(robot.pending, nodeName(answer, robot.pendingTo)) || told(robot);
  const rule = robot.rule && (robot.rule.label ?? `line ${robot.rule.line}`);
  return [
    html("b", {}, going ? `${isBusy(robot) ? "will go" : "goes"} ${going}` : "stays"),
    robot.newLight !== robot.light && `, showing ${robot.newLight}`,
    rule && html("span", { class: "hint" }, " by ", html("code", {}, rule)),
  ];
}

/**
 * It has looked, and has yet to show its light or to move.
 * @param {Api.Scene.Robot} robot
 */
function isBusy(robot) {
  return robot.options?.some(({ phase }) => phase === "PHASE_MOVE" || phase === "PHASE_LIGHT");
}

/** @param {Explorer} explorer @param {Api.Scene.Robot[]} robots @param {number} number */
function lightChoice(explorer, robots, number) {
  const letters = [..."abcdefgh".slice(0, explorer.answer?.problem?.colours)];
  const select = html("select", { "aria-label": `Light of robot ${number}`, "data-key": `light-${number}` },
    ...letters.map((letter) => html("option", { selected: letter === robots[number]?.light }, letter)));
  select.addEventListener("change", () => explorer.place({
    positions: robots.map((robot) => robot.node ?? 0),
    lights: robots.map((robot, i) => (i === number ? select.value : robot.light)).join(""),
  }));
  return select;
}

/** @param {Explorer} explorer */
export function addRobots(explorer) {
  const list = find("#robot-list", HTMLElement);
  /**
   * The options that are to make the next step together, by robot.
   * @type {Map<number, Api.Run.Action>}
   */
  let staged = new Map();
  /** @type {Api.Scene | undefined} */
  let stagedFor;
  const take = onClick("#take-step", () => explorer.scene && explorer.act([...staged.values()]));
  const undo = onClick("#undo", () => explorer.undo());

  /**
   * As in the run's next step; else all who have something to do.
   * @param {Api.Scene} scene
   */
  function restage(scene) {
    const next = explorer.run?.steps?.[explorer.state.at]?.actions?.filter((action) => !isCrash(action));
    const all = explorer.answer?.actors === "ACTORS_ALL";
    stagedFor = scene;
    staged = new Map();
    scene.robots?.forEach((robot, number) => {
      const options = (robot.options ?? []).filter((option) => !isCrash(option));
      const made = next?.find((action) => (action.robot ?? 0) === number);
      const option = options.find(({ move, to }) => move === made?.move && to === made?.to) ?? options[0];
      if (option && (all || (next?.length ? made : !robot.idle))) staged.set(number, option);
    });
  }

  /** @param {Api.Scene.Robot} robot @param {number} number */
  function buttons(robot, number) {
    const actors = explorer.answer?.actors;
    return (robot.options ?? []).map((option, i) => {
      const direct = actors === "ACTORS_ONE" || isCrash(option);
      if (!direct && actors === "ACTORS_ALL" && !option.disoriented) return undefined;
      const onclick = () => {
        if (!explorer.scene) return;
        if (direct) return void explorer.act([option]);
        if (staged.get(number) === option && actors === "ACTORS_SOME") staged.delete(number);
        else staged.set(number, option);
        draw();
      };
      const going = way(option.move, nodeName(explorer.answer, option.to));
      return html("button", {
        "data-key": `${number}-${i}`, onclick, class: robot.idle || isCrash(option) ? "quiet" : undefined,
        "aria-label": `Robot ${number}: ${nameOf(option, going)}`,
        "aria-pressed": direct ? undefined : String(staged.get(number) === option),
      }, nameOf(option, (option.move && SIGNS[option.move]) ?? going));
    });
  }

  function draw() {
    const { scene, answer } = explorer;
    enable(undo, explorer.canUndo);
    if (!scene && explorer.error) {
      fill(list);
      enable(take, false);
    }
    if (!scene || !answer) return;
    if (scene !== stagedFor) restage(scene);
    const robots = scene.robots ?? [];
    const full = explorer.state.at >= (answer.mostSteps ?? 0);
    find("#robots-hint", HTMLElement).textContent = (answer.actors && HINTS[answer.actors]) ?? "";
    take.hidden = answer.actors === "ACTORS_ONE";
    const over = explorer.atEnd && Boolean(answer.outcome) && robots.every((robot) => robot.idle);
    enable(take, staged.size > 0 && !full && !over);
    find("#notation", HTMLElement).textContent = answer.run?.graph && answer.notation === "NOTATION_ROW"
      ? LINE_NOTATION : (answer.notation && NOTATIONS[answer.notation]) ?? "";
    fill(list, ...robots.map((robot, number) => html("li", {},
      icon([body(robot, number)]),
      html("div", { class: "knows" },
        html("div", {}, html("span", { class: "unseen" }, `Robot ${number} `),
          html("span", { class: "hint" }, `on node ${nodeName(answer, robot.node)} ${isBusy(robot) ? "saw" : "sees"} `),
          ...viewOf(robot, answer)),
        html("div", {}, ...decision(robot, answer))),
      html("div", { class: "options" },
        robot.light && explorer.state.at === 0 && lightChoice(explorer, robots, number),
        ...(full ? [] : buttons(robot, number))))));
    fill(find("#legend", HTMLElement), ...legend(answer.problem ?? {}));
  }

  explorer.watch(draw);
}
