// What report_data.cpp writes. Every number is already in the reader's units.
'use strict';

/**
 * @typedef {string | number | null} Cell
 * @typedef {{name: string, title: string, columns: {name: string, unit: string}[], rows: Cell[][],
 *            rowCount: number}} Table `rows` may be only the first of `rowCount`.
 * @typedef {[number, number]} Place
 * @typedef {{id: string, name: string, below: number | null, length: number, line: Place[]}} Reach
 * @typedef {[number | null, number, boolean]} Standing The value, how far down the reach, and whether it is met.
 * @typedef {{quantity: string, bound: 'min' | 'max', statistic: string, criterion: number, target: number,
 *            verdicts: [number, Standing[]][]}} Limit A verdict is a reach, and its standing in each run.
 * @typedef {{key: string, name: string, unit: string, scale: number}} Quantity
 * @typedef {[string, number[]]} Load A name, and its load in each run.
 * @typedef {{quantity: string, unit: string, categories: Load[], sources: Load[]}} Shares
 * @typedef {{reach: number, series: Record<string, string[]>}} Daily Packed, by quantity and run.
 * @typedef {{runs: string[], reaches: Reach[], mainstem: number[], limits: Limit[], quantities: Quantity[],
 *            daily: Daily[], shares: Shares[], firstDay: number, packingStep: number, distanceUnit: string}} Stream
 * @typedef {{stream: Stream | null, tables: Table[], calibration?: CalibrationFigures}} ReportData
 */

/**
 * Undoes packed_series.cpp. A day without a value is NaN.
 * @param {string} text @param {number} scale @param {number} step @returns {number[]}
 */
function unpack(text, scale, step) {
  const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  const values = [];
  let level = 0;
  let bits = 0;
  let shift = 0;
  for (const letter of text) {
    if (letter === '.') {
      values.push(NaN);
      continue;
    }
    const digit = digits.indexOf(letter);
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    level += bits & 1 ? -(bits >> 1) : bits >> 1;
    values.push(scale * Math.sinh(level * step));
    bits = shift = 0;
  }
  return values;
}

/** @param {Stream} stream @param {string} key @returns {Quantity} */
function quantityOf(stream, key) {
  return stream.quantities.find(quantity => quantity.key === key) || {key, name: key, unit: '', scale: 1};
}

/** @param {string} name @returns {string} */
function capitalized(name) {
  return name.startsWith('pH') ? name : name.charAt(0).toUpperCase() + name.slice(1);
}

/** @param {Quantity} quantity @returns {string} */
function axisName(quantity) {
  return capitalized(quantity.name) + (quantity.unit ? ` (${quantity.unit})` : '');
}

/** @param {Reach} reach @returns {string} */
function reachName(reach) {
  return reach.name ? `${reach.name} (${reach.id})` : `Reach ${reach.id}`;
}

const WHOLE = new Intl.NumberFormat('en-US', {maximumFractionDigits: 0});
const FOUR_FIGURES = new Intl.NumberFormat('en-US', {maximumSignificantDigits: 4});

/**
 * Four significant figures, or all the whole digits.
 * @param {number} value @returns {string}
 */
function readable(value) {
  if (value === 0) return '0';
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e10) return value.toExponential(3);
  return (Math.abs(value) >= 1000 ? WHOLE : FOUR_FIGURES).format(value);
}

/** @param {Table} table @param {string} name @returns {number} */
function columnOf(table, name) {
  return table.columns.findIndex(column => column.name === name);
}
