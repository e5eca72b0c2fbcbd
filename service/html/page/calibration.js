// Simulated against observed, for a chosen station.
'use strict';

/**
 * @typedef {[number, number, number, boolean, boolean]} Compared Its day, the observed and simulated values, and
 *          whether it is held out and censored.
 * @typedef {{station: string, quantity: Quantity, runs: string[], samples: Compared[]}} SamplePlot `runs` are packed,
 *          before and after; a large report has none for its last stations.
 * @typedef {{firstDay: number, lastDay: number, packingStep: number, plots: SamplePlot[]}} CalibrationFigures
 */

/** @param {Compared[]} samples @param {(sample: Compared) => {x: number, y: number}} place @returns {object[]} */
function sampleMarks(samples, place) {
  return [false, true].flatMap(held => [false, true].flatMap(censored => {
    const points = samples.filter(sample => sample[3] === held && sample[4] === censored)
      .map(sample => ({...place(sample), name: isoDate(sample[0])}));
    const label = `${held ? 'Held out' : 'Fitted to'}${censored ? ', at its limit' : ''}`;
    const style = {showLine: false, order: -1, clip: 6, borderWidth: 1.3, pointRadius: samples.length > 200 ? 1.2 : 3.5,
                   ...(censored ? {pointStyle: 'triangle', backgroundColor: '#fff'} : {})};
    return points.length > 0 ? [curve(label, points, held ? COLOURS.fails : COLOURS.ink, style)] : [];
  }));
}

/** @param {HTMLElement} figures @param {CalibrationFigures} all @param {SamplePlot} plot */
function addSampleCharts(figures, all, {station, quantity, runs, samples}) {
  const subject = `${capitalized(quantity.name)} at ${station}`;
  const days = runs.map(text => unpack(text, quantity.scale, all.packingStep));
  const lines = days.map((values, run) => curve(
    run === 0 ? 'Before' : 'Calibrated', values.map((y, at) => ({x: all.firstDay + at, y, name: isoDate(all.firstDay + at)})),
    run === 0 ? COLOURS.idle : COLOURS.after, {borderWidth: 1, order: 1 - run}));
  addChart(figures, {
    title: `${subject}, by day`,
    caption: 'Lines are daily means, and points are samples. A triangle is a censored result.',
    data: {datasets: [...lines, ...sampleMarks(samples, ([x, y]) => ({x, y}))]},
    options: {scales: {x: dateAxis(all.firstDay, all.lastDay),
                       y: valueAxis(axisName(quantity), [...days.flat(), ...samples.map(sample => sample[1])])}},
  });
  const values = samples.flatMap(sample => [sample[1], sample[2]]);
  const ends = [Math.min(...values), Math.max(...values)].map(value => ({x: value, y: value}));
  const unit = quantity.unit ? ` (${quantity.unit})` : '';
  addChart(figures, {
    title: `${subject}, simulated against observed`,
    caption: 'Above the line the model is too high.',
    data: {datasets: [...sampleMarks(samples, ([, x, y]) => ({x, y})), curve('Equal', ends, COLOURS.after, {borderWidth: 1})]},
    options: {scales: {x: valueAxis(`Observed${unit}`, values), y: valueAxis(`Simulated${unit}`, values)}},
  });
}

/** @param {CalibrationFigures} all */
function addCalibration(all) {
  const stations = [...new Set(all.plots.map(plot => plot.station))];
  const select = choice(stations);
  const section = addSection('calibration', 'Simulated and observed', 'Held-out samples took no part in the fit.');
  addFigures(section, {Station: select}, figures => {
    for (const plot of all.plots) {
      if (plot.station === stations[select.selectedIndex]) addSampleCharts(figures, all, plot);
    }
  });
}
