// Where the loads come from, and what treating them costs.
'use strict';

/**
 * @param {Load[]} loads @param {string[]} allNames Of the runs; the loads may have only the first.
 * @param {string} unit @returns {{type: string, data: object, options: object, legend: boolean}}
 */
function loadBars(loads, allNames, unit) {
  const names = allNames.filter((_, run) => loads.some(load => run < load[1].length));
  const datasets = names.map((label, run) => ({
    label, data: loads.map(load => load[1][run]), backgroundColor: runColour(run, allNames.length), maxBarThickness: 22,
  }));
  return {
    type: 'bar',
    legend: names.length > 1,
    data: {labels: loads.map(load => load[0]), datasets},
    options: {indexAxis: 'y', scales: {x: axis(unit, {ticks: {maxRotation: 0}}), y: {grid: {display: false}, ticks: {autoSkip: false}}}},
  };
}

/** @param {Load[]} loads @param {number} total @returns {Load[]} */
function withShares(loads, total) {
  return loads.filter(load => load[1][0] > 0).sort((a, b) => b[1][0] - a[1][0]).slice(0, 10).map(([name, runs]) => [
    `${name.length > 30 ? `${name.slice(0, 29)}\u2026` : name} (${(100 * runs[0] / total).toFixed(1)}%)`, runs]);
}

/** @param {Stream} stream */
function addSources(stream) {
  const carried = stream.shares.filter(shares => shares.sources.length > 0);
  if (carried.length === 0) return;
  const names = stream.runs;
  const select = choice(carried.map(shares => capitalized(quantityOf(stream, shares.quantity).name)));
  const section = addSection('sources', 'Sources',
    'Mean loads as they leave their sources, ahead of any treatment. Days on which a source is net alkaline add no acidity.');
  addFigures(section, {Pollutant: select}, figures => {
    const {categories, sources, unit: loadUnit} = carried[select.selectedIndex];
    const total = categories.reduce((sum, load) => sum + load[1][0], 0);
    const caption = `Shares are of ${readable(total)} ${loadUnit}${names.length > 1 ? `, ${names[0].toLowerCase()}` : ''}.`;
    const unit = `Load (${loadUnit})`;
    addChart(figures, {title: `${select.value} by category`, caption, ...loadBars(withShares(categories, total), names, unit)});
    addChart(figures, {title: `${select.value}, largest sources`, caption, ...loadBars(withShares(sources, total), names, unit)});
  });
}

/** @param {HTMLElement} figures @param {Table} construction */
function addCostCurve(figures, construction) {
  const [cost, length, site] = ['total_cost', 'complying', 'site'].map(name => columnOf(construction, name));
  const points = construction.rows.map(row => ({
    x: Number(row[cost]), y: Number(row[length]),
    name: `${row[site] === null ? 'As it is' : row[site]}: $${readable(Number(row[cost]))}`,
  }));
  const unit = construction.columns[length].unit;
  addChart(figures, {
    title: 'Stream that complies, against cost',
    caption: 'Each point adds one site, in the order of construction.',
    legend: false,
    data: {datasets: [curve(`Complies (${unit})`, points, COLOURS.after, {stepped: 'before', pointRadius: 2.5, clip: 5})]},
    options: {scales: {x: axis('Present value so far (USD)', {ticks: {maxRotation: 0}}),
                       y: axis(`Stream that complies (${unit})`, {beginAtZero: true})}},
  });
}

/** @param {HTMLElement} figures @param {Table} structures */
function addCostByKind(figures, structures) {
  const [name, cost] = ['kind', 'cost'].map(each => columnOf(structures, each));
  /** @type {Map<string, number>} */
  const sums = new Map();
  for (const row of structures.rows) sums.set(String(row[name]), (sums.get(String(row[name])) || 0) + Number(row[cost]));
  const total = [...sums.values()].reduce((a, b) => a + b, 0);
  const loads = withShares([...sums].map(([kind, usd]) => [columnTitle(kind), [usd]]), total);
  addChart(figures, {title: 'Cost by kind of structure', caption: 'Capital, upkeep and replacement.',
                     ...loadBars(loads, ['Present value'], 'Present value (USD)')});
}

/** @param {Table[]} tables */
function addCosts(tables) {
  const [construction, structures] = ['construction', 'structures'].map(
    name => tables.find(table => table.name === name && table.rows.length === table.rowCount));
  if (!construction || construction.rowCount < 2) return;
  addFigures(addSection('costs', 'Costs', 'Present values, at the prices of the scenario\'s catalog.'), {}, figures => {
    addCostCurve(figures, construction);
    if (structures) addCostByKind(figures, structures);
  });
}
