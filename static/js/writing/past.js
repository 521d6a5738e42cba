// Carries what can be undone from one editor to the next. Each has a schema of its own, so the steps cannot go as they are.
import { pm } from "./tiptap.js";

const { EditorState, TextSelection } = pm.state;

// The text before each step, oldest first.
export function pastOf({ state }) {
  const texts = [];
  while (pm.history.undo(state, (tr) => { state = state.apply(tr); })) texts.unshift(state.doc.toJSON());
  return texts;
}

export function givePast({ view }, past) {
  const { plugins, schema, doc } = view.state;
  const [first, ...later] = [...past.map((text) => schema.nodeFromJSON(text)), doc];
  let state = EditorState.create({ plugins, doc: first });
  for (const { content } of later) {
    const differsAt = state.doc.content.findDiffStart(content);
    if (differsAt === null) continue;
    state = state.apply(state.tr.setSelection(TextSelection.near(state.doc.resolve(differsAt))));
    state = state.apply(pm.history.closeHistory(state.tr.replaceWith(0, state.doc.content.size, content)));
  }
  if (state.doc.eq(doc)) view.updateState(state.apply(pm.history.closeHistory(state.tr)));
}
