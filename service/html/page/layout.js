// Where each reach is drawn. Nothing recurses, since a stream may be thousands of reaches long.
'use strict';

/**
 * @typedef {{above: number[][], order: number[], size: number[]}} Tree
 * The reaches directly above each, the main one first; all reaches, outlets first; and the reaches at and above each.
 */

/** @param {Stream} stream @returns {Tree} */
function treeOf({reaches, mainstem}) {
  const above = reaches.map(() => /** @type {number[]} */ ([]));
  /** @type {number[]} */
  const order = [];
  reaches.forEach(({below}, reach) => (below === null ? order : above[below]).push(reach));
  for (const reach of order) order.push(...above[reach]);
  const size = reaches.map(() => 1);
  for (const reach of [...order].reverse()) {
    for (const each of above[reach]) size[reach] += size[each];
  }
  const main = new Set(mainstem);
  for (const list of above) list.sort((a, b) => Number(main.has(b)) - Number(main.has(a)) || size[b] - size[a]);
  return {above, order, size};
}

/**
 * From `reach` up to its head.
 * @param {Tree} tree @param {number} reach @returns {number[]}
 */
function stemAbove(tree, reach) {
  const stem = [reach];
  for (const each of stem) stem.push(...tree.above[each].slice(0, 1));
  return stem;
}

/**
 * A schematic like a railway's. Each stream runs left to right in a lane, one step a reach, and takes the lane
 * nearest to the stream that it joins which is free along its whole length. Tributaries are placed from the head
 * down, each with all of its own, so that lines do not cross.
 * @param {Stream} stream @param {Tree} tree @returns {Place[][]}
 */
function schematicLines({reaches}, tree) {
  /** @type {Place[][]} */
  const lines = [];
  /**
   * The outermost lane in use at each step above the outlet, on each side.
   * @type {Record<number, number[]>}
   */
  let used = {};
  let top = 0;
  for (const outlet of tree.order.filter(reach => reaches[reach].below === null)) {
    used = {1: [], [-1]: []};
    const placed = [];
    const waiting = [{mouth: outlet, step: 0, side: 0, joins: 0}];
    const weight = [0, 0];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const {mouth, step, side, joins} = next;
      const stem = stemAbove(tree, mouth);
      let lane = 0;
      if (side !== 0) {
        lane = 1 + stem.reduce((most, _, at) => Math.max(most, used[side][step + at] || 0), Math.abs(joins));
        stem.forEach((_, at) => { used[side][step + at] = lane; });
        lane *= side;
      }
      for (const [at, reach] of stem.entries()) {
        const x = -(step + at);
        const bends = at === 0 && side !== 0;
        lines[reach] = bends ? [[x - 1, lane], [x - 0.5, lane], [x, joins]] : [[x - 1, lane], [x, lane]];
        placed.push(reach);
        for (const tributary of tree.above[reach].slice(1)) {
          const lighter = weight[0] <= weight[1] ? 0 : 1;
          if (side === 0) weight[lighter] += Math.min(tree.size[tributary], 2);
          waiting.push({mouth: tributary, step: step + at + 1, side: side || 2 * lighter - 1, joins: lane});
        }
      }
    }
    const [up, down] = [used[-1], used[1]].map(lanes => lanes.reduce((a, b) => Math.max(a, b), 0));
    for (const reach of placed) lines[reach] = lines[reach].map(([x, y]) => [x, y + top + up]);
    top += up + down + 1;
  }
  return lines;
}

/**
 * In degrees of latitude, north up.
 * @param {Stream} stream @returns {Place[][]}
 */
function mappedLines({reaches}) {
  const latitudes = reaches.flatMap(reach => reach.line.map(place => place[1]));
  const narrowing = Math.cos(latitudes.reduce((a, b) => a + b, 0) / latitudes.length * Math.PI / 180);
  return reaches.map(reach => reach.line.map(([longitude, latitude]) => [longitude * narrowing, -latitude]));
}

/**
 * Scales lines into a box about its centre. `scale` is the box's units for each of theirs, from left to right.
 * @param {Place[][]} lines @param {{x: number, y: number, width: number, height: number}} box
 * @param {boolean} keepsShape @returns {{lines: Place[][], scale: number}}
 */
function fitted(lines, box, keepsShape) {
  const places = lines.flat();
  const [across, down] = [0, 1].map(along => {
    const least = places.reduce((value, place) => Math.min(value, place[along]), Infinity);
    const most = places.reduce((value, place) => Math.max(value, place[along]), -Infinity);
    return {middle: (least + most) / 2, scale: (along ? box.height : box.width) / (most - least || 1e-6)};
  });
  if (keepsShape) across.scale = down.scale = Math.min(across.scale, down.scale);
  else down.scale = Math.min(down.scale, 45);
  return {
    scale: across.scale,
    lines: lines.map(line => line.map(([x, y]) => [box.x + box.width / 2 + (x - across.middle) * across.scale,
                                                   box.y + box.height / 2 + (y - down.middle) * down.scale])),
  };
}
