// Keeps each rule's typing on this device until the server has it. Signing out clears it.
import { Row } from "./row.js";
import { container, placeAfter, put, rowWithId, rows } from "./rows.js";

const PREFIX = `typing:${container.dataset.typing}:`;
let made = Date.now();

// A new rule's key sorts by age, so that several come back in their order.
const keyOf = (row) => (row.key ??= PREFIX + (row.id ?? `new-${++made}`));

// Returns whether the device took it.
export function keep(row) {
  const { where, anchor } = row.place ?? {};
  const place = { where, id: anchor?.id, key: anchor && !anchor.id ? keyOf(anchor) : undefined };
  const { id, seen, typed, isOffered } = row;
  try {
    localStorage.setItem(keyOf(row), JSON.stringify({ id, seen, typed, isOffered, edited: [...row.edited], place, chapter: rows[0].id }));
    return true;
  } catch {
    return false;
  }
}

export function forget(row) {
  localStorage.removeItem(keyOf(row));
  row.key = undefined;
}

// The rows that got their typing back. `chapters` are the ids of all that the draft has.
export function bringBack(chapters) {
  const back = [];
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith(PREFIX)).sort()) {
    const { id, seen, typed, isOffered, edited, place, chapter } = JSON.parse(localStorage.getItem(key));
    const anchor = rows.find((row) => (place.key ? row.key === place.key : place.id && row.id === place.id));
    let row = id && rowWithId(id);
    if (!row && !anchor && !(chapter && rowWithId(chapter)) && chapters.includes(chapter)) continue;
    const fallback = id || place.where ? placeAfter(rows[rows.length - 1]) : {};
    row ||= put(new Row(null), anchor && !id ? { where: place.where, anchor } : fallback);
    back.push(Object.assign(row, { key, seen, typed, edited: new Set(edited), isOffered: isOffered || Boolean(id), isHeld: true }));
    row.draw();
  }
  return back;
}
