// Ctrl+Z goes back through the typing of the whole page, as far as the last change to its shape.
import { open, openRow, rows } from "./rows.js";

let typedIn = []; // the rows, the latest last

export function noteTypedIn(row) {
  typedIn = [...typedIn.filter((each) => each !== row), row];
}

export function noteReshaped() {
  typedIn = [];
}

// Returns whether there was typing to undo.
export function undoTyping() {
  const canUndo = (row) => rows.includes(row) && !row.fields.deleted && (row.desk ? row.desk.writer.editor.can().undo() : row.past?.length);
  const row = [...typedIn, open].reverse().find(canUndo);
  if (!row) return false;
  const { writer } = openRow(row);
  writer.focus();
  return writer.editor.commands.undo();
}
