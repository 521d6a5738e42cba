// Lists as Word has them: an item is a paragraph with a marker and a depth.
import { Extension, InputRule, pm } from "./tiptap.js";
import { TYPED_MARKER, markerAfter, markerWithin, wasPutIn } from "./markers.js";
import { BULLET } from "./schema.js";

const DEEPEST = 12;
const isNumbered = (node) => Boolean(node?.attrs.marker) && node.attrs.marker !== BULLET;

function blocksOf(doc) {
  const blocks = [];
  doc.forEach((node, at) => blocks.push({ node, at }));
  return blocks;
}

function chosen({ doc, selection: { from, to } }) {
  return blocksOf(doc).filter(({ node, at }) => at < to && at + node.nodeSize > from);
}

const change = (tr, at, attributes) => tr.setNodeMarkup(at, null, { ...tr.doc.nodeAt(at).attrs, ...attributes });

// The items of one list on one side of a block, the nearest first.
function beside(doc, at, depth, side) {
  const others = blocksOf(doc).filter((block) => Math.sign(block.at - at) === side);
  const items = [];
  for (const block of side < 0 ? others.reverse() : others) {
    if (block.node.attrs.depth > depth) continue;
    if (block.node.attrs.depth < depth || !block.node.attrs.marker) break;
    items.push(block);
  }
  return items;
}

function markerAt(doc, at, depth) {
  const [last, earlier] = beside(doc, at, depth, -1).map(({ node }) => node.attrs.marker);
  return last && markerAfter(last, earlier);
}

// The items after a block count on from it, as far as they counted on from each other. A gap that was typed stays.
function recount(tr, at, depth, expected) {
  let earlier = "";
  for (const item of beside(tr.doc, at, depth, 1)) {
    const { marker } = item.node.attrs;
    if (marker === BULLET || marker !== expected || wasPutIn(marker)) break;
    [expected, earlier] = [markerAfter(marker, earlier), marker];
    const counted = markerAt(tr.doc, item.at, depth);
    if (counted !== BULLET) change(tr, item.at, { marker: counted ?? firstLike(marker) });
  }
}

const firstLike = (marker) => marker.replace(/[^().]+/, (label) => (/\d/.test(label) ? "1" : /^[ivx]{2}/.test(label) ? "i" : /[a-z]/.test(label) ? "a" : /[A-Z]/.test(label) ? "A" : label));

// Changes a block's marker or depth, and counts on in the list that it leaves and the one that it joins.
function relist(tr, at, attributes) {
  const before = tr.doc.nodeAt(at);
  const [earlier] = beside(tr.doc, at, before.attrs.depth, -1);
  change(tr, at, attributes);
  const after = tr.doc.nodeAt(at);
  const stillOneList = after.attrs.marker || after.attrs.depth > before.attrs.depth;
  if (isNumbered(before) && stillOneList) recount(tr, at, before.attrs.depth, markerAfter(before.attrs.marker, earlier?.node.attrs.marker));
  if (isNumbered(after) && (!before.attrs.marker || after.attrs.depth !== before.attrs.depth)) recount(tr, at, after.attrs.depth, after.attrs.marker);
}

const paragraphs = (tr) => chosen(tr).filter(({ node }) => node.type.name === "paragraph");

export const toggleList = (first) => ({ tr }) => {
  const blocks = paragraphs(tr);
  const sort = (marker) => (marker === BULLET ? marker : marker && (/\d/.test(marker) ? "figures" : "letters"));
  const isOn = blocks.every(({ node }) => sort(node.attrs.marker) === sort(first));
  for (const { node, at } of blocks) {
    const next = markerAt(tr.doc, at, node.attrs.depth);
    relist(tr, at, { marker: isOn ? "" : sort(next) === sort(first) ? next : first, heading: false });
  }
  return true;
};

export const setMarker = (marker) => ({ tr }) => {
  const [block] = paragraphs(tr);
  if (block && wasPutIn(marker)) {
    const was = block.node.attrs.marker;
    change(tr, block.at, { marker, heading: false });
    if (isNumbered(block.node)) recount(tr, block.at, block.node.attrs.depth, markerAfter(was));
  } else if (block) relist(tr, block.at, { marker, heading: false });
  return true;
};

export const indent = (step) => ({ tr }) => {
  for (const { node, at } of chosen(tr)) {
    const depth = node.attrs.depth + step;
    const above = blocksOf(tr.doc).filter((block) => block.at < at && block.node.attrs.depth < depth).pop();
    if (depth > DEEPEST || (depth > 0 && !(above?.node.attrs.marker && above.node.attrs.depth === depth - 1))) continue;
    if (!node.attrs.marker) change(tr, at, { depth: Math.max(depth, 0) });
    else if (depth < 0) relist(tr, at, { marker: "" });
    else relist(tr, at, { depth, marker: markerAt(tr.doc, at, depth) ?? (above ? markerWithin(above.node.attrs.marker) : node.attrs.marker) });
  }
  return true;
};

export const toggleAttribute = (name) => ({ tr }) => {
  const blocks = name === "quoted" ? chosen(tr) : paragraphs(tr);
  const isOn = blocks.every(({ node }) => node.attrs[name]);
  for (const { at } of blocks) change(tr, at, name === "heading" ? { heading: !isOn, marker: "" } : { quoted: !isOn });
  return true;
};

function newParagraph({ tr, commands }) {
  const { $from, empty } = tr.selection;
  if ($from.parent.type.spec.code && empty && !$from.nodeAfter && $from.parent.textContent.endsWith("\n")) {
    tr.delete($from.pos - 1, $from.pos); // a second Enter leaves preformatted text
    const end = tr.selection.$from.after(1);
    tr.insert(end, tr.doc.type.schema.node("paragraph")).setSelection(pm.state.TextSelection.create(tr.doc, end + 1));
    return true;
  }
  if ($from.parent.type.name !== "paragraph") return false;
  const { marker, depth, quoted, heading } = $from.parent.attrs;
  if (empty && !$from.parent.content.size && (marker || depth)) return commands.command(indent(-1));
  if (empty && !$from.parent.content.size && quoted) return commands.command(toggleAttribute("quoted"));
  tr.deleteSelection();
  const isAtEnd = tr.selection.$from.parentOffset === tr.selection.$from.parent.content.size;
  tr.split(tr.selection.from, 1, [{ type: $from.parent.type, attrs: { marker: "", depth, quoted, heading: heading && !isAtEnd } }]);
  const at = tr.selection.$from.before(1);
  if (marker) relist(tr, at, { marker: markerAt(tr.doc, at, depth) });
  tr.scrollIntoView();
  return true;
}

// The marker goes first, as in Word. The words then stand within the item before, so that the list counts on.
function backspace({ tr, commands }) {
  const { $from, empty } = tr.selection;
  if (!empty || $from.parentOffset || $from.parent.type.name !== "paragraph") return false;
  const { marker, depth, quoted } = $from.parent.attrs;
  const at = $from.before(1);
  if (!marker) return quoted && !at && commands.command(toggleAttribute("quoted"));
  const isWithin = beside(tr.doc, at, depth, -1).length && beside(tr.doc, at, depth, 1).length;
  relist(tr, at, { marker: "", depth: isWithin ? depth + 1 : depth });
  return true;
}

// Nothing stands deeper than the item before it allows, so that the editor never shows what cannot be saved.
function withinItems(transactions, before, { doc, tr }) {
  if (!transactions.some((each) => each.docChanged)) return null;
  let open = 0;
  for (const { node, at } of blocksOf(doc)) {
    const depth = Math.min(node.attrs.depth, open);
    if (depth !== node.attrs.depth) change(tr, at, { depth });
    open = depth + (node.attrs.marker ? 1 : 0);
  }
  return tr.docChanged ? tr : null;
}

// When items are cut or deleted, those that counted on from them close up.
function closeUp(transactions, before, { doc, tr }) {
  const [edit] = transactions;
  if (transactions.length > 1 || edit.doc !== doc || doc.childCount >= before.doc.childCount || edit.getMeta("history$")) return null;
  const isGone = ({ at }) => edit.mapping.mapResult(at, 1).deleted;
  for (const item of blocksOf(before.doc).filter((block) => isNumbered(block.node) && !isGone(block))) {
    const { depth, marker } = item.node.attrs;
    const earlier = beside(before.doc, item.at, depth, -1);
    const at = edit.mapping.map(item.at, 1);
    if (!earlier.length || !isGone(earlier[0]) || wasPutIn(marker) || tr.doc.nodeAt(at)?.attrs.marker !== marker) continue;
    if (markerAt(before.doc, item.at, depth) !== marker) continue;
    change(tr, at, { marker: markerAt(tr.doc, at, depth) ?? earlier[earlier.length - 1].node.attrs.marker });
    recount(tr, at, depth, markerAfter(marker, earlier[0].node.attrs.marker));
  }
  return tr.docChanged ? tr : null;
}

export const Lists = Extension.create({
  name: "lists",
  addKeyboardShortcuts() {
    const run = (command) => () => this.editor.commands.command(command);
    // Tab leaves the editor unless it indents something, so that it is no trap for the keyboard.
    const tab = (step) => () => {
      const { doc, selection } = this.editor.state;
      if (selection.$from.parent.attrs.marker && (step > 0 || selection.$from.parent.attrs.depth)) this.editor.commands.command(indent(step));
      return this.editor.state.doc !== doc;
    };
    return {
      Enter: run(newParagraph),
      "Shift-Enter": () => this.editor.commands.setHardBreak(),
      Backspace: () => this.editor.commands.undoInputRule() || this.editor.commands.command(backspace),
      Tab: tab(1),
      "Shift-Tab": tab(-1),
      "Mod-Shift-7": run(toggleList("1.")),
      "Mod-Shift-8": run(toggleList(BULLET)),
    };
  },
  addInputRules: () => [new InputRule({
    find: TYPED_MARKER,
    handler({ state: { tr }, range, match: [, typed] }) {
      const { parent, parentOffset } = tr.doc.resolve(range.from);
      const marker = "-*".includes(typed) ? BULLET : typed;
      if (parent.type.name !== "paragraph" || parentOffset || (marker === BULLET && parent.attrs.marker)) return null;
      setMarker(marker)({ tr: tr.delete(range.from, range.to) });
    },
  })],
  addProseMirrorPlugins: () => [closeUp, withinItems].map((appendTransaction) => new pm.state.Plugin({ appendTransaction })),
});
