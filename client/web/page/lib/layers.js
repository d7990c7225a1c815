// Lays a directed graph out in rows, with most arrows pointing down. After Sugiyama, Tagawa and Toda.

/**
 * A vertex, or the gap in a row that a longer arrow passes through.
 * @typedef {{vertex?: number, row: number, x: number, width: number, above: Spot[], below: Spot[]}} Spot
 */

const SWEEPS = 8;
const LANE = 9;

/**
 * The longest way from each vertex, not counting arrows that close a cycle.
 * @param {number[][]} successors
 */
function heights(successors) {
  /** @type {Map<number, number>} */
  const height = new Map();
  /** @param {number} vertex @returns {number} */
  function visit(vertex) {
    if (!height.has(vertex)) {
      height.set(vertex, -1);
      height.set(vertex, Math.max(-1, ...(successors[vertex] ?? []).map(visit)) + 1);
    }
    return height.get(vertex) ?? 0;
  }
  // Towers come first by name and last in a run, so a search from the end turns fewer arrows upward.
  return successors.map((_, i) => visit(successors.length - 1 - i)).reverse();
}

/**
 * Moves each spot of a row as near to its neighbours' mean as the others leave room for.
 * @param {Spot[]} row @param {"above" | "below"} side
 */
function settle(row, side) {
  for (const spot of row) {
    if (spot[side].length > 0) spot.x = spot[side].reduce((sum, other) => sum + other.x, 0) / spot[side].length;
  }
  row.sort((a, b) => a.x - b.x);
  /** @type {{spots: Spot[], left: number, width: number}[]} */
  const blocks = [];
  for (const spot of row) {
    let block = { spots: [spot], left: spot.x - spot.width / 2, width: spot.width };
    for (let last = blocks.at(-1); last && last.left + last.width > block.left; last = blocks.at(-1)) {
      blocks.pop();
      const spots = [...last.spots, ...block.spots];
      const left = (last.left * last.spots.length + (block.left - last.width) * block.spots.length) / spots.length;
      block = { spots, left, width: last.width + block.width };
    }
    blocks.push(block);
  }
  for (const { spots, left } of blocks) {
    spots.reduce((edge, spot) => (spot.x = edge + spot.width / 2) + spot.width / 2, left);
  }
}

/**
 * Vertices that no arrow touches come last, as many to a row as fit the `room`.
 * @param {number[][]} successors @param {number} width Of a vertex. @param {number} room
 */
export function layOut(successors, width, room) {
  const height = heights(successors);
  const top = Math.max(0, ...height);
  /** @type {Spot[]} */
  const vertices = height.map((level, vertex) => ({ vertex, row: top - level, x: 0, width, above: [], below: [] }));
  /** Each arrow, as the spots on its way. */
  const arrows = vertices.flatMap((from, vertex) => (successors[vertex] ?? []).map((next) => {
    const to = vertices[next] ?? from;
    const way = [from];
    for (let row = from.row + 1; row < to.row; ++row) way.push({ row, x: 0, width: LANE, above: [], below: [] });
    way.push(to);
    way.reduce((upper, lower) => {
      upper.below.push(lower);
      lower.above.push(upper);
      return lower;
    });
    return way;
  }));
  const linked = new Set(arrows.flat());
  const rows = Array.from({ length: linked.size ? top + 1 : 0 }, (_, i) => [...linked].filter(({ row }) => row === i));
  for (let sweep = 0; sweep < SWEEPS; ++sweep) {
    for (const row of rows) settle(row, "above");
    for (const row of [...rows].reverse()) settle(row, "below");
  }
  const left = Math.min(0, ...[...linked].map((spot) => spot.x - spot.width / 2));
  const span = Math.max(0, ...[...linked].map((spot) => spot.x + spot.width / 2)) - left;
  const whole = Math.max(room, span);
  for (const spot of linked) spot.x += (whole - span) / 2 - left;
  const across = Math.max(1, Math.floor(room / width));
  const alone = vertices.filter((spot) => !linked.has(spot));
  alone.forEach((spot, i) => {
    spot.row = rows.length + Math.floor(i / across);
    spot.x = whole / 2 + ((i % across) - (Math.min(across, alone.length) - 1) / 2) * width;
  });
  vertices.sort((a, b) => a.row - b.row || a.x - b.x);
  return { vertices, arrows, width: whole, rows: rows.length + Math.ceil(alone.length / across) };
}
