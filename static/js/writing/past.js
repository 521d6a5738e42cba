// Carries what can be undone and redone from one editor to the next. Each has a schema of its own, so the steps cannot go as they are.
import { pm } from "./tiptap.js";

const { EditorState, TextSelection } = pm.state;
const { closeHistory, redo, undo } = pm.history;

function textsBy(command, state) {
  const texts = [];
  while (command(state, (tr) => { state = state.apply(tr); })) texts.push(state.doc.toJSON());
  return texts;
}

// Both oldest first.
export const pastOf = ({ state }) => ({ before: textsBy(undo, state).reverse(), after: textsBy(redo, state) });

export function givePast({ view }, { before, after }) {
  const { plugins, schema, doc } = view.state;
  const [first, ...later] = [...before, doc.toJSON(), ...after].map((text) => schema.nodeFromJSON(text));
  if (!later.length) return;
  let state = EditorState.create({ plugins, doc: first });
  const apply = (tr) => { state = state.apply(tr); };
  for (const { content } of later) {
    const differsAt = state.doc.content.findDiffStart(content) ?? 0;
    apply(state.tr.setSelection(TextSelection.near(state.doc.resolve(differsAt))));
    apply(closeHistory(state.tr.replaceWith(0, state.doc.content.size, content)));
  }
  after.forEach(() => undo(state, apply));
  if (state.doc.eq(doc)) view.updateState(state.apply(closeHistory(state.tr)));
}
