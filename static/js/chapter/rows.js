// The rules of the page in their order, and which of them is open.
import { make, settings } from "../writing/page.js";
import { Desk } from "./desk.js";
import { knowRoles } from "./roles.js";
import { Row, isTitled } from "./row.js";

export const container = document.getElementById("rules");
export const rows = [];
export const hooks = {}; // those of the desk, `onLeaving(row)` and `onStored()`
export let open = null;

export const rowWithId = (id) => rows.find((row) => row.id === id);
export const parentOf = (row) => rows.slice(0, rows.indexOf(row)).reverse().find(({ depth }) => depth < row.depth);

// The index after the last rule under it.
export function endOf(row) {
  const at = rows.indexOf(row);
  const next = rows.findIndex(({ depth }, nth) => nth > at && depth <= row.depth);
  return next < 0 ? rows.length : next;
}

export function siblingOf(row, side) {
  const found = side > 0 ? rows[endOf(row)] : rows.slice(0, rows.indexOf(row)).reverse().find(({ depth }) => depth <= row.depth);
  return found?.depth === row.depth ? found : undefined;
}

// The place of the rule that is read next.
export function placeAfter(row) {
  if (!row) return {};
  const { kind, deleted, local } = row.fields;
  const next = rows[rows.indexOf(row) + 1];
  if (deleted || local) return { where: "after", anchor: row };
  if (next?.depth > row.depth) return { where: "before", anchor: next };
  return { where: isTitled(kind) ? "under" : "after", anchor: row };
}

export const asValues = ({ where, anchor }) => (anchor ? { [where]: anchor.id } : {});

function insert(row) {
  const { where, anchor } = row.place;
  row.depth = anchor ? anchor.depth + (where === "under") : 0;
  rows.splice(!anchor ? rows.length : where === "before" ? rows.indexOf(anchor) : endOf(anchor), 0, row);
  row.draw();
}

// Puts a rule that is not saved yet at its place.
export function put(row, place) {
  if (rows.includes(row)) remove(row);
  row.place = place;
  insert(row);
  arrange();
  return row;
}

export function remove(row) {
  rows.splice(rows.indexOf(row), 1);
  for (const other of rows) {
    if (other.place?.anchor === row) other.place = row.place;
  }
}

export function arrange() {
  const focused = document.activeElement;
  const wanted = new Set(rows.map(({ element }) => element));
  for (const element of [...container.children]) {
    if (!wanted.has(element)) element.remove();
  }
  let next = container.firstElementChild;
  for (const element of wanted) {
    if (element === next) next = next.nextElementSibling;
    else container.insertBefore(element, next);
  }
  if (focused !== document.activeElement && focused.isConnected) {
    if (focused.isContentEditable) open?.desk.writer.focus();
    else focused.focus();
  }
  if (!rows.some(({ handle }) => !handle.tabIndex) && rows.length) rows[0].handle.tabIndex = 0;
  document.getElementById("no-rules").hidden = rows.length > 0;
}

// The handles are one stop for Tab between them.
export function stopAt(row) {
  for (const { handle } of rows) handle.tabIndex = handle === row.handle ? 0 : -1;
}

// Opening and closing change heights above the rule, and the page must not jump under the pointer.
export function openRow(row, click) {
  if (row === open) return row.desk;
  if (row.fields.deleted && !row.typed) return null;
  const { top } = row.text.getBoundingClientRect();
  row.desk ??= new Desk(row, hooks, click);
  row.desk.writer.toolbar.serve(row.desk.writer);
  closeRow();
  open = row;
  row.draw();
  stopAt(row);
  if (click) scrollBy(0, row.text.getBoundingClientRect().top - top);
  return row.desk;
}

export function closeRow() {
  const row = open;
  open = null;
  if (!row) return;
  const close = () => {
    if (row === open || !row.desk) return;
    row.desk.close();
    row.desk = null;
    row.draw();
    hooks.onLeaving(row);
  };
  if (row.desk.writer.work.size) row.desk.writer.idle().then(close);
  else close();
}

// Shows what the row now holds, in place of what its editor does. Its past goes: undoing would take back another's words.
export function reload(row) {
  row.past = null;
  if (row.desk) {
    const hadFocus = row.element.contains(document.activeElement) && document.activeElement !== row.handle;
    const caret = row.desk.writer.editor.state.selection.from;
    row.desk.close();
    row.past = null;
    row.desk = row === open ? new Desk(row, hooks) : null;
    row.desk?.writer.editor.commands.setTextSelection(caret);
    if (hadFocus) row.desk?.focus();
  }
  row.draw();
}

const SAID = ["number", "kind", "title", "text", "roles", "deleted"];

function update(row, stored) {
  const before = row.stored;
  Object.assign(row, { stored, depth: stored.depth });
  if (!row.typed) row.seen = stored.seen;
  if (row === open && stored.deleted && !row.typed) closeRow();
  if (!row.typed && SAID.some((name) => String(before[name]) !== String(stored[name]))) reload(row);
  else if (before.seen !== stored.seen || before.depth !== stored.depth) row.draw();
}

// Takes the chapter as the server has it. Typing stays, even where its rule has gone: that becomes a new rule.
export function showListing({ rules, chapters, roles }) {
  knowRoles(roles);
  const known = new Map(rows.map((row) => [row.id, row]));
  const listed = new Set(rules.map(({ id }) => id));
  const others = rows.filter((row) => !listed.has(row.id)).map((row) => [row, rows.slice(0, rows.indexOf(row))]);
  rows.length = 0;
  for (const stored of rules) {
    const row = known.get(stored.id) ?? new Row(stored);
    rows.push(row);
    if (known.has(stored.id)) update(row, stored);
    else row.draw();
  }
  for (const [row, earlier] of others) {
    if (row.stored && !row.typed) {
      if (row === open) closeRow();
      continue;
    }
    const isPlaced = !row.stored && (!row.place.anchor || rows.includes(row.place.anchor));
    if (row.stored) Object.assign(row, { stored: null, isHeld: true, isOffered: true });
    if (!isPlaced) row.place = placeAfter(earlier.reverse().find((each) => rows.includes(each)));
    insert(row);
  }
  arrange();
  document.getElementById("chapters").replaceChildren(...chapters.map(({ id, number, name }) => {
    const link = make("a", { href: settings.writing + id }, name === number ? name : `${number} ${name}`);
    if (listed.has(id)) link.setAttribute("aria-current", "page");
    return link;
  }));
  hooks.onStored();
}
