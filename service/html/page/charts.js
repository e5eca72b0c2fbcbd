// The look that all charts share. The colours stay apart for colour-blind readers.
'use strict';

const COLOURS = {before: '#d1662a', after: '#14649c', fails: '#c8481c', idle: '#aeb8c0', ink: '#1c2630', grid: '#e8ecef'};
const FONT = '"Segoe UI", "Liberation Sans", Arial, sans-serif';

/**
 * @typedef {{x: number, y: number, name?: string}} Point
 * @typedef {{raw: Point, dataset: {label: string}}} Hovered
 * @typedef {{title: string, caption: string, wide?: boolean, type?: string, data: object, options: object,
 *            tooltip?: object, legend?: boolean}} Figure
 */

/** @param {number} run @param {number} runs @returns {string} */
function runColour(run, runs) {
  return run + 1 < runs ? COLOURS.before : COLOURS.after;
}

/** @param {string} label @param {Point[]} data @param {string} colour @param {object} style @returns {object} */
function curve(label, data, colour, style = {}) {
  return {label, data, borderColor: colour, backgroundColor: colour, borderWidth: 2, pointRadius: 0,
          borderJoinStyle: 'round', ...style};
}

/**
 * The criterion, the target, and the margin of safety as a band between them.
 * @param {Point[]} criterion @param {Point[]} target @param {boolean} withValues @returns {object[]}
 */
function limitCurves(criterion, target, withValues = false) {
  /** @type {(name: string, points: Point[]) => string} */
  const label = (name, points) => withValues ? `${name} ${readable(points[0].y)}` : name;
  const style = {borderWidth: 1.3, backgroundColor: 'rgba(28, 38, 48, 0.1)', order: -1};
  const curves = [curve(label('Endpoint', criterion), criterion, COLOURS.ink, style)];
  if (criterion.every((point, at) => Object.is(point.y, target[at].y))) return curves;
  return [...curves, curve(label('With margin', target), target, COLOURS.ink, {...style, borderDash: [5, 3], fill: '-1'})];
}

/** @param {string} text @param {object} more @returns {object} */
function axis(text, more = {}) {
  return {type: 'linear', title: {display: text !== '', text}, grid: {color: COLOURS.grid}, ...more};
}

/**
 * Logarithmic where the values are positive and span decades.
 * @param {string} text @param {number[]} values @returns {object}
 */
function valueAxis(text, values) {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), Infinity);
  const most = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!(least > 0 && most > 40 * least)) return axis(text, least < 1 && least >= 0 ? {min: 0, grace: '5%'} : {grace: '5%'});
  const steps = most > 2000 * least ? /^1\.00/ : /^[125]\.00/;
  /** @param {{ticks: {value: number}[]}} scale */
  const afterBuildTicks = scale => {
    scale.ticks = scale.ticks.filter(tick => steps.test(tick.value.toExponential(2)));
  };
  return axis(`${text}, log scale`, {type: 'logarithmic', afterBuildTicks, ticks: {callback: readable}});
}

/** Saved pictures need a background. */
const WHITE_PAPER = {
  id: 'paper',
  /** @param {{ctx: CanvasRenderingContext2D, width: number, height: number}} chart */
  beforeDraw({ctx, width, height}) {
    ctx.save();
    ctx.fillStyle = '#fff';
    ctx.fillRect(0, 0, width, height);
    ctx.restore();
  },
};

const POINT_TOOLTIP = {
  /** @param {Hovered[]} items */
  title: items => items.length > 0 ? items[0].raw.name || readable(items[0].raw.x) : '',
  /** @param {Hovered} item */
  label: item => `${item.dataset.label}: ${readable(item.raw.y)}`,
};

/** @param {HTMLElement} parent @param {Figure} figure */
function addChart(parent, figure) {
  const canvas = element('canvas');
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', figure.title);
  const save = button('Save PNG', () => canvas.toBlob(blob => saveFile(blob, figure.title, 'png')));
  parent.append(element('figure', figure.wide ? 'wide' : '', element('div', 'plot', canvas),
                        element('figcaption', '', figure.caption, save)));
  const isBar = figure.type === 'bar';
  /** @type {(a: {datasetIndex: number}, b: {datasetIndex: number}) => number} */
  const sort = (a, b) => a.datasetIndex - b.datasetIndex;
  new Chart(canvas, {
    type: figure.type || 'line',
    data: figure.data,
    plugins: [WHITE_PAPER],
    options: {
      animation: false,
      locale: 'en-US',
      maintainAspectRatio: false,
      devicePixelRatio: Math.max(2.5, window.devicePixelRatio),  // Sharp on paper.
      interaction: {mode: 'nearest', intersect: isBar},
      plugins: {
        title: {display: true, text: figure.title, align: 'start', color: COLOURS.ink, font: {size: 14}},
        legend: {display: figure.legend !== false, position: 'bottom',
                 labels: {boxWidth: 20, boxHeight: isBar ? 10 : 1, sort}},
        tooltip: {callbacks: figure.tooltip || (isBar ? {} : POINT_TOOLTIP)},
      },
      ...figure.options,
    },
  });
}
