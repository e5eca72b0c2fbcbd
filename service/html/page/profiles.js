// The judged statistic down a stream, before and after, with its endpoint and margin.
'use strict';

/** @typedef {Map<number, {limit: Limit, standings: Standing[]}>} Tightest By reach. */

/**
 * Endpoints that judge the same statistic share a figure, and the tightest counts.
 * @param {Stream} stream @returns {Tightest[]}
 */
function profileGroups(stream) {
  /** @type {Map<string, Tightest>} */
  const groups = new Map();
  for (const limit of stream.limits) {
    const key = [limit.quantity, limit.bound, limit.statistic].join();
    const group = groups.get(key) || new Map();
    groups.set(key, group);
    for (const [reach, standings] of limit.verdicts) {
      const other = group.get(reach);
      if (!other || (limit.target < other.limit.target) === (limit.bound === 'max')) group.set(reach, {limit, standings});
    }
  }
  return [...groups.values()];
}

/** @param {HTMLElement} figures @param {Stream} stream @param {number[]} path From the head down. @param {Tightest} group @param {string} name */
function addProfile(figures, stream, path, group, name) {
  const runs = stream.runs.map(() => /** @type {Point[]} */ ([]));
  /** @type {Point[]} */
  const criterion = [];
  /** @type {Point[]} */
  const target = [];
  let shown = null;
  let head = 0;
  for (const index of path) {
    const reach = stream.reaches[index];
    const {limit, standings} = group.get(index) || {limit: null, standings: []};
    shown = limit || shown;
    for (const x of [head, head + reach.length]) {
      criterion.push({x, y: limit ? limit.criterion : NaN, name: reachName(reach)});
      target.push({x, y: limit ? limit.target : NaN, name: reachName(reach)});
    }
    for (const [run, points] of runs.entries()) {
      const [value, along] = standings[run] || [null, 0];
      points.push({x: head + along, y: value === null ? NaN : value, name: reachName(reach)});
    }
    head += reach.length;
  }
  if (!shown) return;
  const quantity = quantityOf(stream, shown.quantity);
  const style = {pointRadius: path.length > 100 ? 0 : 2.5, clip: 5};
  const curves = runs.map((points, run) => curve(stream.runs[run], points, runColour(run, runs.length), style));
  addChart(figures, {
    title: `${capitalized(quantity.name)}, ${shown.statistic}`,
    caption: `Down ${name}. It must stay ${shown.bound === 'min' ? 'above' : 'below'} the endpoint and its margin.`,
    data: {datasets: [...curves, ...limitCurves(criterion, target)]},
    options: {scales: {
      x: axis(`Distance from the head (${stream.distanceUnit})`, {min: 0, max: head, ticks: {includeBounds: false}}),
      y: valueAxis(axisName(quantity), [...runs.flat(), ...criterion].map(point => point.y)),
    }},
  });
}

/** @param {Stream} stream @param {Tree} tree */
function addProfiles(stream, tree) {
  const groups = profileGroups(stream);
  const mouths = tree.order.filter(reach => {
    const below = stream.reaches[reach].below;
    return (below === null || tree.above[below][0] !== reach) && !stream.mainstem.includes(reach);
  });
  const others = mouths.map(mouth => stemAbove(tree, mouth).reverse()).sort((a, b) => b.length - a.length);
  const paths = [stream.mainstem, ...others]
    .filter(path => path.some(reach => groups.some(group => group.has(reach)))).slice(0, 200);
  if (paths.length === 0) return;
  const names = paths.map(path => path === stream.mainstem
    ? 'the mainstem' : `the stream that ends in ${reachName(stream.reaches[path[path.length - 1]])}`);
  const select = choice(names.map(capitalized));
  const section = addSection('profiles', 'Profiles',
                             'Each point is the value that is judged in one reach, at the place that sets it.');
  addFigures(section, {Stream: select}, figures => {
    for (const group of groups) addProfile(figures, stream, paths[select.selectedIndex], group, names[select.selectedIndex]);
  });
}
