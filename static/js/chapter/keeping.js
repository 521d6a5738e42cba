// Keeps each rule's typing on this device until the server has it. Signing out clears it.
import { Row } from "./row.js";
import { container, placeAfter, put, rowWithId, rows } from "./rows.js";

const PREFIX = `typing:${container.dataset.typing}:`;
let made = Date.now();

// A new rule's key sorts by age, so that several come back in their order.
const keyOf = (row) => (row.key ??= PREFIX + (row.id ?? `new-${++made}`));

// Another tab may have typed in the same rule. What that one keeps is neither overwritten nor cleared.
const isOthers = (row) => ![null, row.kept].includes(localStorage.getItem(keyOf(row)));

// Returns whether the device took it.
export function keep(row) {
  const { where, anchor } = row.place ?? {};
  const place = { where, id: anchor?.id, key: anchor && !anchor.id ? keyOf(anchor) : undefined };
  const { id, seen, typed, isOffered, clash } = row;
  const kept = JSON.stringify({ id, seen, typed, isOffered, clash, edited: [...row.edited], place, chapter: rows[0].id });
  try {
    if (isOthers(row)) row.key += `-${Date.now()}`;
    localStorage.setItem(row.key, kept);
    row.kept = kept;
    return true;
  } catch {
    return false;
  }
}

export function forget(row) {
  if (!isOthers(row)) localStorage.removeItem(row.key);
  row.key = row.kept = undefined;
}

// The rows that got their typing back. `chapters` are the ids of all that the draft has.
export function bringBack(chapters) {
  const back = [];
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith(PREFIX)).sort()) {
    const kept = localStorage.getItem(key);
    const { id, seen, typed, isOffered, clash, edited, place, chapter } = JSON.parse(kept);
    const anchor = rows.find((row) => (place.key ? row.key === place.key : place.id && row.id === place.id));
    let row = id && rowWithId(id);
    if (back.includes(row)) {
      row.hasMoreKept = true;
      continue;
    }
    if (!row && !anchor && !(chapter && rowWithId(chapter)) && chapters.includes(chapter)) continue;
    const fallback = id || place.where ? placeAfter(rows[rows.length - 1]) : {};
    row ||= put(new Row(null), anchor && !id ? { where: place.where, anchor } : fallback);
    back.push(Object.assign(row, { key, kept, seen, typed, clash, edited: new Set(edited), isOffered: isOffered || Boolean(id), isHeld: true }));
    row.draw();
  }
  return back;
}
