// Tables as rule text has them: no merged cells, a header only at the top, one alignment a column.
import { Extension, pm } from "./tiptap.js";

const { TextSelection } = pm.state;
const isInTable = (editor) => pm.tables.isInTable(editor.state);

function eachCell(table, tableAt, visit) {
  table.forEach((row, rowAt, rowIndex) => {
    row.forEach((cell, cellAt, column) => visit(cell, tableAt + rowAt + cellAt + 2, rowIndex, column));
  });
}

function evenTables(transactions, before, { doc, tr, schema }) {
  if (!transactions.some((each) => each.docChanged)) return null;
  doc.forEach((table, tableAt) => {
    if (table.type.name !== "table") return;
    const aligns = [];
    let hasHeader = false;
    eachCell(table, tableAt, (cell, at, row, column) => {
      aligns[column] ||= cell.attrs.align;
      hasHeader ||= cell.type.name === "tableHeader";
    });
    eachCell(table, tableAt, (cell, at, row, column) => {
      const type = schema.nodes[hasHeader && !row ? "tableHeader" : "tableCell"];
      if (cell.type !== type || cell.attrs.align !== aligns[column]) tr.setNodeMarkup(at, type, { ...cell.attrs, align: aligns[column] });
    });
  });
  return tr.docChanged ? tr : null;
}

export const alignColumn = (align) => ({ tr, state }) => {
  const { table, tableStart, left, right } = pm.tables.selectedRect(state);
  eachCell(table, tableStart - 1, (cell, at, row, column) => {
    if (left <= column && column < right) tr.setNodeMarkup(at, null, { ...cell.attrs, align });
  });
  return true;
};

// After the paragraph that the caret is in, or in its place if that is empty.
export const addTable = ({ tr, state: { schema } }) => {
  const row = (type) => schema.node("tableRow", null, [0, 1, 2].map(() => schema.nodes[type].createAndFill()));
  const { $to } = tr.selection;
  const end = $to.depth ? $to.after(1) : $to.pos;
  const start = $to.depth === 1 && !$to.parent.content.size ? $to.before(1) : end;
  tr.replaceWith(start, end, schema.node("table", null, ["tableHeader", "tableCell", "tableCell"].map(row)));
  tr.setSelection(TextSelection.near(tr.doc.resolve(start + 1)));
  return true;
};

// There must be a way to write below a table that ends the text.
const leaveDownwards = ({ tr, state, view }) => {
  const { bottom, map } = pm.tables.selectedRect(state);
  const end = tr.selection.$to.after(1);
  if (bottom < map.height || end < tr.doc.content.size || !view.endOfTextblock("down")) return false;
  tr.insert(end, state.schema.node("paragraph")).setSelection(TextSelection.create(tr.doc, end + 1));
  return true;
};

export const Tables = Extension.create({
  name: "tables",
  priority: 200,
  addKeyboardShortcuts() {
    const { editor } = this;
    const inTable = (action) => () => isInTable(editor) && action();
    // Tab in the last cell adds a row, as in Word; but not after an empty one, so that Tab also leads out.
    const onward = () => editor.commands.goToNextCell() || (Boolean(editor.state.selection.$from.node(2).textContent) && editor.chain().addRowAfter().goToNextCell().run());
    return {
      Tab: inTable(onward),
      "Shift-Tab": inTable(() => editor.commands.goToPreviousCell()),
      Enter: inTable(() => editor.commands.setHardBreak()),
      ArrowDown: inTable(() => editor.commands.command(leaveDownwards)),
    };
  },
  addProseMirrorPlugins: () => [new pm.state.Plugin({ appendTransaction: evenTables })],
});
