// Where the robots are: on a ring of `nodes`, or on the `graph` that a model names as the command line does.

/** @typedef {Record<string, string>} Fields */

/** By kind, the size that was last in use. */
const sizes = new Map(Object.entries({
  ring: "11", line: "7", grid: "4x4", torus: "4x4", complete: "5", star: "5", hypercube: "3",
  edges: "a-b,b-c,c-a,c-d,d-e",
}));

/** @param {Fields} model */
export function kindOf({ graph }) {
  return graph?.split(":")[0]?.trim().toLowerCase() || "ring";
}

/**
 * For a list of edges, that list.
 * @param {Fields} model
 */
export function sizeOf({ graph, nodes }) {
  return graph ? graph.slice(graph.indexOf(":") + 1) : nodes ?? "";
}

/** @param {string} kind @param {string} size @returns {Fields} */
export function whereOn(kind, size = sizes.get(kind) ?? "") {
  return kind === "ring" ? { nodes: size } : { graph: `${kind}:${size}` };
}

/**
 * Only those fields of it.
 * @param {Fields} model
 */
export function whereOf(model) {
  return whereOn(kindOf(model), sizeOf(model));
}

/**
 * The same model elsewhere.
 * @param {Fields} model @param {Fields} where
 */
export function movedTo(model, where) {
  if (sizeOf(model)) sizes.set(kindOf(model), sizeOf(model));
  return { ...Object.fromEntries(Object.entries(model).filter(([name]) => !["nodes", "graph"].includes(name))),
    ...where };
}

/**
 * The model on the kind of graph that a rule file is for. A table, which has no arrow, stays where it is.
 * @param {Fields} model @param {string} rules
 */
export function fitted(model, rules) {
  const [, named, size] = /^\s*graph\s+([a-z]+)(?::([^\s#]+))?/im.exec(rules) ?? [];
  const kind = named?.toLowerCase() ?? (/->|→/.test(rules) ? "ring" : kindOf(model));
  if (kind === kindOf(model) || !sizes.has(kind)) return model;
  // Of several sizes, the first.
  return movedTo(model, whereOn(kind, kind === "edges" ? size : size?.replace(/\.\.\d+|,.*/g, "")));
}

/** @param {{places?: Api.PlayResponse.Place[]} | undefined} answer @param {number} node */
export function nodeName(answer, node = 0) {
  return answer?.places?.[node]?.name ?? String(node);
}
