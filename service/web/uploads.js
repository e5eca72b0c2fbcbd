// Files that the user picks or drops, by relative path.

/** @typedef {Map<string, Blob>} Files */

const HIDDEN = /(^|\/)(\.|~\$|__MACOSX\/)/;

/**
 * Reads the files now, since a browser will not send one that has been saved again since it was picked.
 * Hidden files and folders are left out.
 * @param {[string, File][]} found
 * @returns {Promise<Files>}
 */
async function snapshot(found) {
  /** @type {Files} */
  const files = new Map();
  for (const [path, file] of found) {
    if (!HIDDEN.test(path)) files.set(path, new Blob([await file.arrayBuffer()]));
  }
  return files;
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<[string, File][]>}
 */
async function filesUnder(entry) {
  if (entry.isFile) {
    const leaf = /** @type {FileSystemFileEntry} */ (entry);
    return [[entry.fullPath.slice(1), await new Promise((resolve, reject) => leaf.file(resolve, reject))]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) found.push(...await filesUnder(child));
  }
}

/** @param {FileList | null} list */
export function pickedFiles(list) {
  return snapshot([...(list || [])].map((file) => [file.webkitRelativePath || file.name, file]));
}

/** @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() || []);
  if (entries.length === 0) return pickedFiles(transfer.files);
  return snapshot((await Promise.all(entries.map(filesUnder))).flat());
}

/**
 * @param {Files} files
 * @returns {Files | undefined} The files by their paths within the one folder that holds them all, if one does.
 */
export function withinFolder(files) {
  const [first = ""] = files.keys();
  const folder = first.slice(0, first.indexOf("/") + 1);
  if (!folder || ![...files.keys()].every((path) => path.startsWith(folder))) return undefined;
  return new Map([...files].map(([path, content]) => [path.slice(folder.length), content]));
}

/**
 * The paths that a zip's files have once the server has unpacked it, from its central directory.
 * A zip that cannot be read has none; the server says what is wrong with it.
 * @param {Blob} zip
 * @returns {Promise<string[]>}
 */
export async function pathsInZip(zip) {
  const [END_MARK, END_BYTES, ENTRY_MARK, ENTRY_BYTES] = [0x06054b50, 22, 0x02014b50, 46];
  const view = new DataView(await zip.arrayBuffer());
  let end = view.byteLength - END_BYTES;
  while (end >= 0 && view.getUint32(end, true) !== END_MARK) end -= 1;
  /** @type {Files} */
  const found = new Map();
  let at = end < 0 ? 0 : view.getUint32(end + 16, true);
  while (at + ENTRY_BYTES <= end && view.getUint32(at, true) === ENTRY_MARK) {
    const nameEnd = at + ENTRY_BYTES + view.getUint16(at + 28, true);
    const path = new TextDecoder().decode(view.buffer.slice(at + ENTRY_BYTES, nameEnd)).replace(/\\/g, "/");
    if (!path.endsWith("/") && !HIDDEN.test(path)) found.set(path, zip);
    at = nameEnd + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return [...(withinFolder(found) || found).keys()];
}
