// Building the page. Text goes in only as text nodes, so nothing that a user wrote can become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function control(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${id}.`);
  return found;
}

/** @param {string} id */
export function part(id) {
  return control(id, HTMLElement);
}

/**
 * Runs an action, and tells the user if it fails.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    part("alert-text").textContent = capitalized(error instanceof Error ? error.message : String(error));
    part("alert").hidden = false;
  }
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {Record<string, string>} attributes
 */
export function button(label, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.onclick = () => attempt(action);
  return made;
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 */
export function field(label, input, hint = "") {
  const made = element("label", { class: "field" }, element("span", {}, label), input);
  if (hint) made.append(element("span", { class: "hint" }, hint));
  return made;
}

/**
 * @param {[string, string][]} choices Each one's value and label.
 * @param {string} [blank] The label of a first choice that has no value.
 */
export function menu(choices, blank) {
  const made = element("select", {}, ...choices.map(([value, label]) => new Option(label, value)));
  if (blank !== undefined) made.prepend(new Option(blank, "", true, true));
  return made;
}

/** @param {string} text A first word such as "pH" or a file's name is left alone. */
export function capitalized(text) {
  return text.replace(/^[a-z](?=[a-z]*( |$))/, (letter) => letter.toUpperCase());
}

/**
 * @param {Blob} content
 * @param {string} path
 */
export function download(content, path) {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: url, download: path.slice(path.lastIndexOf("/") + 1) }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
