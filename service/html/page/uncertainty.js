// The chance of meeting each endpoint, which inputs matter most, and the sweeps.
'use strict';

const MOST_BARS = 12;

/**
 * A table's rows, by the names of their columns; none if there is no such table.
 * @param {Table[]} tables @param {string} name @returns {Record<string, Cell>[]}
 */
function namedRows(tables, name) {
  const table = tables.find(each => each.name === name);
  if (!table) return [];
  return table.rows.map(row => Object.fromEntries(table.columns.map((column, at) => [column.name, row[at]])));
}

/** @param {Record<string, Cell>[]} rows @param {string} column @returns {string[]} */
function distinctIn(rows, column) {
  return [...new Set(rows.map(row => String(row[column])))];
}

/** @param {string} title @returns {object} */
function percentBars(title) {
  return {indexAxis: 'y', scales: {x: axis(title, {min: 0, max: 100}), y: {grid: {display: false}, ticks: {autoSkip: false}}}};
}

/** @param {HTMLElement} figures @param {Record<string, Cell>[]} chances */
function addChanceBars(figures, chances) {
  const rows = [...chances].sort((a, b) => Number(a.chance) - Number(b.chance)).slice(0, MOST_BARS);
  addChart(figures, {
    title: 'The chance of meeting each endpoint',
    caption: 'The share of members that meet it in all of its reaches, without its margin of safety.',
    type: 'bar',
    data: {
      labels: rows.map(row => capitalized(String(row.endpoint))),
      datasets: [
        {label: 'Chance', data: rows.map(row => row.chance), backgroundColor: '#8fb8d8', maxBarThickness: 22, grouped: false, order: 1},
        {label: '95% interval', data: rows.map(row => [row.chance_low, row.chance_high]), backgroundColor: COLOURS.ink,
         barThickness: 4, grouped: false},
      ],
    },
    options: percentBars('Members (%)'),
  });
}

/** @param {HTMLElement} figures @param {string} endpoint @param {Record<string, Cell>[]} influence */
function addInfluenceBars(figures, endpoint, influence) {
  const rows = influence.filter(row => row.endpoint === endpoint).slice(0, MOST_BARS);
  addChart(figures, {
    title: `What matters most: ${endpoint}`,
    caption: 'The share of the scatter in the worst value that each input explains by itself. Grey could be luck.',
    type: 'bar',
    legend: false,
    data: {
      labels: rows.map(row => String(row.parameter).slice(0, 40)),
      datasets: [{label: 'Explains (%)', data: rows.map(row => row.explains), maxBarThickness: 22,
                  backgroundColor: rows.map(row => row.clear === 'yes' ? COLOURS.after : COLOURS.idle)}],
    },
    options: percentBars('Variance of ranks explained (%)'),
  });
}

/** @param {HTMLElement} figures @param {Record<string, Cell>[]} rows Of one parameter and one endpoint. */
function addSweepCurve(figures, rows) {
  const {parameter, endpoint, statistic, unit, setting_unit: settingUnit} = rows[0];
  const isFactor = settingUnit === 'factor';
  /** @type {(column: string) => Point[]} */
  const points = column => rows.map(row => ({
    x: Number(row.setting) * (isFactor ? 100 : 1), y: row[column] === null ? NaN : Number(row[column]),
    name: `Reach ${row.reach}`,
  }));
  const values = points('value');
  const colours = rows.map(row => row.met === 'yes' ? COLOURS.after : COLOURS.fails);
  const style = {pointRadius: 3, pointBackgroundColor: colours, pointBorderColor: colours, clip: 5};
  const across = isFactor ? '% of that given' : settingUnit;
  addChart(figures, {
    title: `${capitalized(String(endpoint))}, against ${parameter}`,
    caption: `The ${statistic}, in the worst reach. Red points fail.`,
    data: {datasets: [curve('Worst reach', values, COLOURS.after, style), ...limitCurves(points('criterion'), points('target'))]},
    options: {scales: {x: axis(`${parameter}${across ? ` (${across})` : ''}`, {ticks: {maxRotation: 0}}),
                       y: valueAxis(String(unit), [...values, ...points('criterion')].map(point => point.y))}},
  });
}

/** @param {Table[]} tables */
function addUncertainty(tables) {
  const [chances, influence, sweep] = ['chances', 'influence', 'sweep'].map(name => namedRows(tables, name));
  if (chances.length > 0) {
    const endpoints = distinctIn(influence, 'endpoint');
    const select = choice(endpoints.map(capitalized));
    const section = addSection('chances', 'Chances', 'Each member is a simulation with its own draw of every uncertain input.');
    addFigures(section, {Endpoint: select}, figures => {
      addChanceBars(figures, chances);
      addInfluenceBars(figures, endpoints[select.selectedIndex], influence);
    });
  }
  if (sweep.length === 0) return;
  const parameters = distinctIn(sweep, 'parameter');
  const select = choice(parameters);
  addFigures(addSection('sweeps', 'Sweeps', 'One parameter is changed, and all else is as given.'), {Parameter: select}, figures => {
    const rows = sweep.filter(row => row.parameter === parameters[select.selectedIndex]);
    for (const endpoint of distinctIn(rows, 'endpoint').slice(0, MOST_BARS))
      addSweepCurve(figures, rows.filter(row => row.endpoint === endpoint));
  });
}
