// Building the page. Text only ever enters it as text nodes.
'use strict';

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className = '', ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children
 * @returns {SVGElement}
 */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {string} text @param {() => void} action @returns {HTMLButtonElement} */
function button(text, action) {
  const node = element('button', '', text);
  node.addEventListener('click', action);
  return node;
}

/** @param {string[]} names @returns {HTMLSelectElement} */
function choice(names) {
  return element('select', '', ...names.map(name => new Option(name)));
}

/** @param {Record<string, HTMLElement>} inputs By their labels. @returns {HTMLElement} */
function controls(inputs) {
  const labels = Object.entries(inputs).map(([name, input]) => element('label', '', `${name} `, input));
  return element('div', 'controls', ...labels);
}

/**
 * Adds a section before the inputs.
 * @param {string} id @param {string} title @param {string} note @returns {HTMLElement}
 */
function addSection(id, title, note) {
  const section = element('section', '', element('h2', '', title), element('p', 'note', note));
  section.id = id;
  /** @type {HTMLElement} */ (document.getElementById('basis')).before(section);
  return section;
}

/**
 * Adds choices, and figures that are drawn again when one of them changes.
 * @param {HTMLElement} section @param {Record<string, HTMLSelectElement>} choices
 * @param {(figures: HTMLElement) => void} draw
 */
function addFigures(section, choices, draw) {
  const figures = element('div', 'figures');
  section.append(controls(choices), figures);
  const redraw = () => {
    for (const canvas of figures.querySelectorAll('canvas')) {
      const chart = Chart.getChart(canvas);
      if (chart) chart.destroy();
    }
    figures.replaceChildren();
    draw(figures);
  };
  for (const select of Object.values(choices)) select.addEventListener('change', redraw);
  redraw();
}

/** @param {Blob | null} content @param {string} title @param {string} extension */
function saveFile(content, title, extension) {
  if (!content) return;
  const link = element('a');
  link.href = URL.createObjectURL(content);
  link.download = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '')}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
