// Tables that sort, filter and page. One is built only when it is opened.
'use strict';

const PAGE_ROWS = 25;
const PRINTED_ROWS = 500;
const NATURAL_ORDER = new Intl.Collator('en', {numeric: true});
/** @type {Record<string, string>} */
const SPELLED = {wla: 'WLA', la: 'LA', mos: 'MOS', tmdl: 'TMDL', ph: 'pH', nse: 'NSE', kge: 'KGE'};

/** @param {string} name @returns {string} */
function columnTitle(name) {
  return capitalized(name.split('_').map(word => SPELLED[word] || word).join(' '));
}

/**
 * Blanks come last either way.
 * @param {Cell} a @param {Cell} b @param {number} direction @returns {number}
 */
function compareCells(a, b, direction) {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : NATURAL_ORDER.compare(`${a}`, `${b}`));
}

/** @param {Table} table @param {Cell[]} row @returns {HTMLElement} */
function tableRow(table, row) {
  return element('tr', '', ...row.map((cell, at) => {
    if (typeof cell === 'number') return element('td', 'number', readable(cell));
    return element('td', cell === 'no' && table.columns[at].name.endsWith('met') ? 'fails' : '', cell || '');
  }));
}

/** @param {Table} table @param {(column: number, direction: number) => void} sort @returns {HTMLElement} */
function tableHead(table, sort) {
  const cells = table.columns.map(({name, unit}, column) => {
    const isNumber = table.rows.some(row => typeof row[column] === 'number');
    const cell = element('th', isNumber ? 'number' : '');
    cell.append(button(columnTitle(name), () => {
      const rises = cell.getAttribute('aria-sort') !== 'ascending';
      for (const other of cells) other.removeAttribute('aria-sort');
      cell.setAttribute('aria-sort', rises ? 'ascending' : 'descending');
      sort(column, rises ? 1 : -1);
    }), element('small', '', unit));
    return cell;
  });
  return element('thead', '', element('tr', '', ...cells));
}

/** @param {Table} table @returns {HTMLElement} */
function tableView(table) {
  const rows = [...table.rows];
  let first = 0;
  let size = PAGE_ROWS;
  const [body, count, filter] = [element('tbody'), element('p', 'note'), element('input')];
  const previous = button('Previous', () => show(first - size));
  const next = button('Next', () => show(first + size));
  const all = button('Show all', () => {
    size = size === PAGE_ROWS ? rows.length : PAGE_ROWS;
    all.textContent = size === PAGE_ROWS ? 'Show all' : 'Show pages';
    show(0);
  });
  /** @param {number} from */
  function show(from) {
    first = from;
    const wanted = filter.value.trim().toLowerCase();
    const found = rows.filter(row => !wanted || row.some(cell => typeof cell === 'string' && cell.toLowerCase().includes(wanted)));
    const last = Math.min(first + size, found.length);
    body.replaceChildren(...found.slice(first, last).map(row => tableRow(table, row)));
    previous.disabled = first === 0;
    next.disabled = last === found.length;
    count.textContent = found.length === 0 ? 'No rows match.'
      : `Rows ${readable(first + 1)} to ${readable(last)} of ${readable(found.length)}${wanted ? ` that hold "${wanted}"` : ''}.`;
    if (rows.length < table.rowCount)
      count.append(` Only the first ${readable(rows.length)} of ${readable(table.rowCount)} rows are in this report; ${table.name}.csv has all.`);
  }
  let onScreen = {first, size};
  window.addEventListener('beforeprint', () => {
    onScreen = {first, size};
    size = Math.max(size, PRINTED_ROWS);
    show(0);
  });
  window.addEventListener('afterprint', () => {
    size = onScreen.size;
    show(onScreen.first);
  });
  filter.addEventListener('input', () => show(0));
  const head = tableHead(table, (column, direction) => {
    rows.sort((a, b) => compareCells(a[column], b[column], direction));
    show(0);
  });
  show(0);
  const density = table.columns.length > 18 ? 'crowded packed' : table.columns.length > 12 ? 'crowded' : '';
  const grid = element('div', 'scroll', element('table', density, head, body));
  if (table.rowCount <= PAGE_ROWS) return grid;
  const bar = controls({Find: filter});
  bar.append(previous, next, all);
  return element('div', '', bar, grid, count);
}

/** @param {Table[]} tables @param {boolean} opensAll */
function addTables(tables, opensAll) {
  const section = addSection('tables', 'Tables', 'Each is also a CSV file beside this report. Those that are open are printed.');
  tables.filter(table => table.rowCount > 0).forEach((table, at) => {
    const size = `${table.name}.csv, ${readable(table.rowCount)} ${table.rowCount === 1 ? 'row' : 'rows'}`;
    const details = element('details', '', element('summary', '', element('b', '', table.title), element('span', '', size)));
    const build = () => {
      if (details.open && details.children.length === 1) details.append(tableView(table));
    };
    details.addEventListener('toggle', build);
    details.open = opensAll || at === 0;
    build();
    section.append(details);
  });
}

/**
 * The watershed's rows of the budget.
 * @param {Table[]} tables
 */
function addBudget(tables) {
  const budget = tables.find(table => table.name === 'budget');
  if (!budget) return;
  const from = columnOf(budget, 'pollutant');
  const rows = budget.rows.filter(row => row[0] === 'watershed').map(row => row.slice(from));
  addSection('budget', 'Mass budget',
    'The whole watershed over the whole period, with any cuts and treatment in place. ' +
    'The error is in less out, removed and stored, as a share of all the mass that came in or was there at first.')
    .append(tableView({...budget, columns: budget.columns.slice(from), rows, rowCount: rows.length}));
}
