// Ctrl+Z and Ctrl+Y go through the typing of the whole page, as far as the last change to its shape.
import { open, openRow, rows } from "./rows.js";

let typedIn = []; // the rows, the latest last
let undoneIn = []; // a row for each step that was undone

export function noteTypedIn(row) {
  typedIn = [...typedIn.filter((each) => each !== row), row];
  undoneIn = [];
}

export function noteReshaped() {
  typedIn = [];
  undoneIn = [];
}

function can(verb, row) {
  if (!rows.includes(row) || row.fields.deleted) return false;
  return row.desk ? row.desk.writer.editor.can()[verb]() : row.past?.[verb === "undo" ? "before" : "after"].length;
}

function run(verb, row, undoneThen) {
  const { writer } = openRow(row);
  writer.focus();
  writer.editor.commands[verb]();
  undoneIn = undoneThen;
}

// Returns whether there was typing to undo. A new rule that is left empty goes, so the way back to its words ends there.
export function undoTyping() {
  const others = open?.isBlank && can("redo", open) ? [] : typedIn;
  const row = [...others, open].reverse().find((each) => can("undo", each));
  if (row) run("undo", row, [...undoneIn, row]);
  return Boolean(row);
}

export function redoTyping() {
  const row = [undoneIn[undoneIn.length - 1], open].find((each) => can("redo", each));
  if (row) run("redo", row, undoneIn.slice(0, -1));
}
