// The network, coloured by status, before and after.
'use strict';

/**
 * @typedef {{judged: boolean, failures: string[]}} Status
 * @typedef {{lines: Place[][], scale: number, isMap: boolean, width: number, height: number}} Drawing
 */

/** Widths differ too, for a printer without colour. */
const STATUS_STYLES = {
  fails: {name: 'Fails', stroke: COLOURS.fails, width: 3.4},
  meets: {name: 'Meets', stroke: COLOURS.after, width: 1.9},
  idle: {name: 'Not judged', stroke: COLOURS.idle, width: 1.3},
};

/** @param {Stream} stream @param {number} run @param {string | undefined} key Of one quantity. @returns {Status[]} */
function statusesOf(stream, run, key) {
  /** @type {Status[]} */
  const statuses = stream.reaches.map(() => ({judged: false, failures: []}));
  for (const limit of stream.limits.filter(each => !key || each.quantity === key)) {
    const {name, unit} = quantityOf(stream, limit.quantity);
    for (const [reach, standings] of limit.verdicts) {
      const [value, , met] = standings[run];
      if (value === null) continue;
      statuses[reach].judged = true;
      if (!met) statuses[reach].failures.push(`${name} ${readable(value)} ${unit} (target ${readable(limit.target)})`);
    }
  }
  return statuses;
}

/** @param {string} text @param {number} x @param {number} y @param {Record<string, string | number>} more @returns {SVGElement} */
function mapText(text, x, y, more = {}) {
  return shape('text', {x, y, fill: COLOURS.ink, 'font-size': 12, ...more}, text);
}

/** @param {Stream} stream @param {Drawing} drawing @returns {SVGElement[]} */
function scaleBar(stream, {scale, width, height}) {
  const perUnit = scale / (stream.distanceUnit === 'mi' ? 69.09 : 111.2);  // A degree of latitude.
  const length = 10 ** Math.floor(Math.log10(140 / perUnit));
  return [shape('path', {d: `M${width - 16} ${height - 20}v5h${-length * perUnit}v-5`, fill: 'none', stroke: COLOURS.ink}),
          mapText(`${readable(length)} ${stream.distanceUnit}`, width - 16, height - 25, {'text-anchor': 'end'}),
          mapText('N \u2191', width - 16, 24, {'text-anchor': 'end'})];
}

/** @param {Stream} stream @param {Drawing} drawing @returns {SVGElement[]} */
function reachLabels(stream, {lines}) {
  if (stream.reaches.length > 120) return [];
  /** @type {{x: number, y: number, half: number}[]} */
  const taken = [];
  return lines.flatMap((line, reach) => {
    if (line.length < 2) return [];
    const id = stream.reaches[reach].id;
    const middle = Math.floor(line.length / 2);
    const [x, y] = [0, 1].map(along => (line[middle - 1][along] + line[middle][along]) / 2);
    const half = 2.7 * id.length + 1;
    if (taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 10)) return [];
    taken.push({x, y, half});
    return [mapText(id, x, y - 5, {'font-size': 9.5, 'text-anchor': 'middle', stroke: '#fff', 'stroke-width': 2.5,
                                   'paint-order': 'stroke', 'pointer-events': 'none'})];
  });
}

/** @param {Stream} stream @param {Drawing} drawing @param {Status[]} statuses @param {string} title @returns {SVGElement} */
function networkPicture(stream, drawing, statuses, title) {
  const {width, height} = drawing;
  const picture = shape('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title, 'font-family': FONT},
                        shape('rect', {width, height, fill: '#fff'}),
                        mapText(title, 14, 24, {'font-size': 14, 'font-weight': 700}));
  const network = shape('g', {fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round'});
  const charted = new Set(stream.daily.map(daily => daily.reach));
  const main = new Set(stream.mainstem);
  const thinning = stream.reaches.length > 400 ? 0.35 : 1;
  const styles = statuses.map(({judged, failures}) => STATUS_STYLES[failures.length ? 'fails' : judged ? 'meets' : 'idle']);
  drawing.lines.forEach((line, reach) => {
    if (line.length === 0) return;
    const {failures} = statuses[reach];
    const style = styles[reach];
    const points = line.map(place => place.map(value => value.toFixed(1))).join(' ');
    const tip = [reachName(stream.reaches[reach]), failures.length ? 'Fails:' : style.name, ...failures].join('\n');
    network.append(shape('polyline', {points, stroke: style.stroke, 'data-reach': reach,
                                      'stroke-width': style.width * thinning * (main.has(reach) ? 1.7 : 1),
                                      class: charted.has(reach) ? 'charted' : ''}, shape('title', {}, tip)));
  });
  picture.append(network, ...reachLabels(stream, drawing), ...(drawing.isMap ? scaleBar(stream, drawing) : []));
  Object.values(STATUS_STYLES).forEach((style, at) => {
    const x = 14 + 122 * at;
    picture.append(shape('path', {d: `M${x} ${height - 18}h20`, stroke: style.stroke, 'stroke-width': style.width}),
                   mapText(`${style.name}: ${readable(styles.filter(each => each === style).length)}`, x + 26, height - 14));
  });
  return picture;
}

/** @param {Stream} stream @param {Tree} tree @param {boolean} isMap @returns {Drawing} */
function drawingOf(stream, tree, isMap) {
  const lines = isMap ? mappedLines(stream) : schematicLines(stream, tree);
  const lanes = new Set(lines.map(line => line.length > 0 ? line[0][1] : 0)).size;
  const width = isMap && stream.runs.length > 1 ? 540 : 1090;
  const height = isMap ? 560 : Math.min(520, 110 + 22 * lanes);
  return {...fitted(lines, {x: 24, y: 54, width: width - 48, height: height - 100}, isMap), isMap, width, height};
}

/** @param {Stream} stream @param {Tree} tree @param {(reach: number) => void} showDays */
function addNetwork(stream, tree, showDays) {
  const unmapped = stream.reaches.filter(reach => reach.line.length === 0).length;
  const views = unmapped === 0 ? ['Map', 'Schematic'] : unmapped < stream.reaches.length ? ['Schematic', 'Map'] : ['Schematic'];
  const keys = [...new Set(stream.limits.map(limit => limit.quantity))];
  const view = choice(views);
  const quantity = choice(['All', ...keys.map(key => capitalized(quantityOf(stream, key).name))]);
  const section = addSection('network', 'The network', 'A reach meets its endpoints when all of them hold with their margins of safety.');
  addFigures(section, views.length > 1 ? {Endpoints: quantity, View: view} : {Endpoints: quantity}, figures => {
    const drawing = drawingOf(stream, tree, view.value === 'Map');
    const key = keys[quantity.selectedIndex - 1];
    let caption = 'A schematic, not to scale. Water flows to the right; the heavy line is the mainstem.';
    if (drawing.isMap) caption = unmapped ? `Reaches without coordinates are left out: ${readable(unmapped)}.` : 'The heavy line is the mainstem.';
    stream.runs.forEach((name, run) => {
      const title = `${name}: ${key ? quantityOf(stream, key).name : 'all endpoints'}`;
      const picture = networkPicture(stream, drawing, statusesOf(stream, run, key), title);
      picture.addEventListener('click', ({target}) => {
        if (target instanceof SVGElement && target.dataset.reach) showDays(Number(target.dataset.reach));
      });
      const save = button('Save SVG', () => {
        saveFile(new Blob([new XMLSerializer().serializeToString(picture)], {type: 'image/svg+xml'}), title, 'svg');
      });
      figures.append(element('figure', drawing.width > 540 ? 'wide' : '', picture, element('figcaption', '', caption, save)));
    });
  });
}
