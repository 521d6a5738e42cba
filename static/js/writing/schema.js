// All that rule text can hold, and nothing else. rulebook/visual/documents.py names the same nodes.
import * as tiptap from "./tiptap.js";
import { settings } from "./page.js";

const { Mark, Node, pm } = tiptap;
export const BULLET = "•";
export const OUR_OWN = "data-rule-text"; // tells a paste that it was copied here

const stored = (name, empty, read = (value) => value) => ({
  default: empty,
  parseHTML: (element) => (element.hasAttribute(`data-${name}`) ? read(element.getAttribute(`data-${name}`)) : empty),
  renderHTML: (attributes) => (attributes[name] ? { [`data-${name}`]: attributes[name] } : {}),
});
const place = () => ({ depth: stored("depth", 0, Number), quoted: stored("quoted", false, Boolean) });
const set = (tag) => ({ HTMLAttributes }) => [tag, { ...HTMLAttributes, [OUR_OWN]: "" }, 0];

const Paragraph = Node.create({
  name: "paragraph",
  priority: 1000,
  group: "block",
  content: "inline*",
  addAttributes: () => ({ ...place(), marker: stored("marker", ""), heading: stored("heading", false, Boolean) }),
  parseHTML: () => [{ tag: "p" }, { tag: "span.marker", ignore: true }],
  renderHTML: set("p"),
});

const Preformatted = Node.create({
  name: "preformatted",
  group: "block",
  content: "text*",
  marks: "",
  code: true,
  addAttributes: place,
  parseHTML: () => [{ tag: "pre", preserveWhitespace: "full" }],
  renderHTML: set("pre"),
});

// A cell holds one of these: words and line breaks, but no list and no second paragraph.
const Line = Node.create({ name: "line", content: "inline*", parseHTML: () => [{ tag: "div.line" }], renderHTML: () => ["div", { class: "line", [OUR_OWN]: "" }, 0] });

const cell = (base) => base.extend({
  content: "line",
  addAttributes: () => ({ colspan: { default: 1, rendered: false }, rowspan: { default: 1, rendered: false }, align: stored("align", "") }),
});

const Table = tiptap.Table.extend({ addAttributes: place, addNodeView: () => null, addKeyboardShortcuts: () => ({}) });

const Picture = Node.create({
  name: "picture",
  group: "inline",
  inline: true,
  draggable: true,
  addAttributes: () => ({
    digest: stored("digest", ""),
    description: { default: "", parseHTML: (element) => element.alt, renderHTML: ({ description }) => ({ alt: description }) },
  }),
  parseHTML: () => [{ tag: "img[data-digest]" }],
  renderHTML: ({ node, HTMLAttributes }) => ["img", { ...HTMLAttributes, src: settings.pictures + node.attrs.digest }],
});

// Tiptap's own marks would turn typed stars and tildes into emphasis, and "at/on*" must stay as it is typed.
const mark = (name, keys) => Mark.create({
  name,
  parseHTML: () => [{ tag: name }],
  renderHTML: () => [name, 0],
  addKeyboardShortcuts() {
    return Object.fromEntries(keys.map((key) => [key, () => toggleStyle(this.editor, name)]));
  },
});

export function toggleStyle(editor, name) {
  const opposite = { sub: "sup", sup: "sub" }[name];
  const chain = editor.chain().focus();
  (opposite ? chain.unsetMark(opposite) : chain).toggleMark(name).run();
  return true;
}

const Link = Mark.create({
  name: "link",
  priority: 1000,
  inclusive: false,
  addAttributes: () => ({ href: stored("href", "") }),
  parseHTML: () => [{ tag: "a[data-href]" }],
  renderHTML: ({ mark, HTMLAttributes }) => ["a", { ...HTMLAttributes, title: mark.attrs.href }, 0],
});

export const nodesAndMarks = [
  tiptap.Document, tiptap.Text, Paragraph, Preformatted, Line, Picture, Link,
  tiptap.HardBreak.extend({ addKeyboardShortcuts: () => ({}) }),
  Table, tiptap.TableRow, cell(tiptap.TableCell), cell(tiptap.TableHeader),
  mark("strong", ["Mod-b", "Mod-B"]), mark("em", ["Mod-i", "Mod-I"]), mark("u", ["Mod-u", "Mod-U"]),
  mark("s", ["Mod-Shift-x"]), mark("sup", ["Mod-."]), mark("sub", ["Mod-,"]), mark("code", []),
];

const schema = tiptap.getSchema(nodesAndMarks);
export const EMPTY = { type: "doc", content: [{ type: "paragraph" }] };

// A document as the editor would show it, for rules that nobody is typing in.
export const shown = (json) => pm.model.DOMSerializer.fromSchema(schema).serializeFragment(schema.nodeFromJSON(json).content);
