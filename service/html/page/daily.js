// Time series and duration curves for a chosen reach.
'use strict';

const MS_PER_DAY = 86400000;

/** @param {number} day Since 1970. @returns {string} */
function isoDate(day) {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}

/**
 * Ticks on the first of a year or a month, where the period has some.
 * @param {number} min @param {number} max @returns {object}
 */
function dateAxis(min, max) {
  const days = Array.from({length: max - min + 1}, (_, at) => min + at);
  const [ending, length] = days.length > 1000 ? ['-01-01', 4] : days.length > 90 ? ['-01', 7] : ['', 10];
  /** @param {{ticks: {value: number}[]}} scale */
  const afterBuildTicks = scale => {
    scale.ticks = days.filter(day => isoDate(day).endsWith(ending)).map(value => ({value}));
  };
  const callback = (/** @type {number} */ day) => isoDate(day).slice(0, length);
  return axis('', {min, max, afterBuildTicks, ticks: {callback, maxRotation: 0, autoSkipPadding: 20}});
}

/**
 * Highest first, at Weibull's plotting positions.
 * @param {number[]} values @returns {Point[]}
 */
function durationPoints(values) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => b - a);
  return sorted.map((y, rank) => {
    const x = 100 * (rank + 1) / (sorted.length + 1);
    return {x, y, name: `Exceeded on ${x.toFixed(1)}% of days`};
  });
}

/** @param {HTMLElement} figures @param {Stream} stream @param {Daily} daily @param {Quantity} quantity */
function addDailyCharts(figures, stream, daily, quantity) {
  const packed = daily.series[quantity.key].filter(text => text !== '');
  const runs = packed.map(text => unpack(text, quantity.scale, stream.packingStep));
  const names = runs.length < stream.runs.length ? ['Before and after'] : stream.runs;
  const limits = stream.limits.filter(
    limit => limit.quantity === quantity.key && limit.verdicts.some(([reach]) => reach === daily.reach));
  /** @type {(from: number, to: number) => object[]} */
  const limitsAcross = (from, to) => limits.flatMap(({criterion, target}) => limitCurves(
    [{x: from, y: criterion}, {x: to, y: criterion}], [{x: from, y: target}, {x: to, y: target}], true));
  /** @type {(pointsOf: (values: number[]) => Point[], borderWidth: number) => object[]} */
  const curves = (pointsOf, borderWidth) => runs.map(
    (values, run) => curve(names[run], pointsOf(values), runColour(run, runs.length), {borderWidth}));

  const [first, last] = [stream.firstDay, stream.firstDay + runs[0].length - 1];
  const y = valueAxis(axisName(quantity), [...runs.flat(), ...limits.map(limit => limit.criterion)]);
  const subject = `${capitalized(quantity.name)} in ${reachName(stream.reaches[daily.reach])}`;
  const judged = [...new Set(limits.map(limit => limit.statistic))].join(' and the ');
  const byDate = (/** @type {number[]} */ values) => values.map(
    (value, at) => ({x: first + at, y: value, name: isoDate(first + at)}));
  addChart(figures, {
    title: `${subject}, by day`,
    caption: `Daily means at the reach's outlet; a gap is a dry day.${judged ? ` The endpoint judges the ${judged}.` : ''}`,
    wide: true,
    data: {datasets: [...curves(byDate, 1), ...limitsAcross(first, last)]},
    options: {scales: {x: dateAxis(first, last), y}},
  });
  addChart(figures, {
    title: `${subject}, duration curve`,
    caption: 'The same days, from the highest value to the lowest.',
    wide: true,
    data: {datasets: [...curves(durationPoints, 2), ...limitsAcross(0, 100)]},
    options: {scales: {x: axis('Days on which the value is exceeded (%)', {min: 0, max: 100}), y}},
  });
}

/** @param {Stream} stream @returns {(reach: number) => void} Shows a reach, if it has daily values. */
function addDaily(stream) {
  const [kept, all] = [stream.daily.length, stream.reaches.length];
  const note = kept === all ? 'Every reach has daily values here.'
    : `${readable(kept)} of ${readable(all)} reaches have daily values here. For others, simulate with --daily.`;
  const section = addSection('daily', 'Day by day', note);
  if (kept === 0) return () => {};
  const list = [...stream.daily].sort((a, b) => a.reach - b.reach);
  const reaches = choice(list.map(daily => reachName(stream.reaches[daily.reach])));
  reaches.selectedIndex = list.indexOf(stream.daily[0]);
  const quantities = choice(stream.quantities.map(quantity => capitalized(quantity.name)));
  // It opens on a quantity that failed there, if any did.
  const failed = stream.limits.find(
    limit => limit.verdicts.some(([reach, standings]) => reach === stream.daily[0].reach && !standings[0][2]));
  if (failed) quantities.selectedIndex = stream.quantities.indexOf(quantityOf(stream, failed.quantity));
  addFigures(section, {Reach: reaches, Quantity: quantities}, figures => {
    addDailyCharts(figures, stream, list[reaches.selectedIndex], stream.quantities[quantities.selectedIndex]);
  });
  return reach => {
    const at = list.findIndex(daily => daily.reach === reach);
    if (at < 0) return;
    reaches.selectedIndex = at;
    reaches.dispatchEvent(new Event('change'));
    section.scrollIntoView();
  };
}
