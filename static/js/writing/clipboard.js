// Pasting and dropping, which the server reads, and copying, which must take the markers along.
import { pm } from "./tiptap.js";
import { ask, notice, say, make, trouble } from "./page.js";
import { OUR_OWN } from "./schema.js";

const { DOMSerializer, Fragment, Slice } = pm.model;

function serializerFor(schema) {
  const { nodes, marks } = DOMSerializer.fromSchema(schema);
  const paragraph = (node) => {
    const [tag, attributes] = nodes.paragraph(node);
    return node.attrs.marker ? [tag, attributes, ["span", { class: "marker" }, `${node.attrs.marker} `], ["span", 0]] : [tag, attributes, 0];
  };
  return new DOMSerializer({ ...nodes, paragraph }, marks);
}

function wordsOf(node) {
  const parts = [];
  node.forEach((child) => parts.push(child.text ?? (child.type.name === "hardBreak" ? "\n" : wordsOf(child))));
  const marker = node.attrs?.marker ? `${"  ".repeat(node.attrs.depth)}${node.attrs.marker} ` : "";
  return marker + parts.join(node.isTextblock ? "" : node.type?.name === "tableRow" ? "\t" : "\n");
}

export const copying = (schema) => ({
  clipboardSerializer: serializerFor(schema),
  clipboardTextSerializer: ({ content, openStart }) => {
    const isPartOfOne = content.childCount === 1 && openStart && content.firstChild.isTextblock;
    return isPartOfOne ? content.firstChild.textBetween(0, content.firstChild.content.size, "", "\n") : wordsOf(content);
  },
});

// Outside an editor the markers are drawn by the style sheet, and the browser would leave them behind.
export function copyWithMarkers(event) {
  if (event.defaultPrevented || event.target.closest("input, textarea") || getSelection().isCollapsed) return;
  const copy = make("div", {}, getSelection().getRangeAt(0).cloneContents());
  const items = copy.querySelectorAll("[data-marker]");
  if (!items.length) return;
  for (const item of items) item.prepend(`${item.dataset.marker} `);
  const lines = [...copy.querySelectorAll(".number, .role, .title, p, pre, tr")].map((each) => (
    each.cells ? [...each.cells].map((cell) => cell.textContent).join("\t") : "  ".repeat(each.dataset.depth ?? 0) + each.textContent
  ));
  event.clipboardData.setData("text/html", copy.innerHTML);
  event.clipboardData.setData("text/plain", lines.filter(Boolean).join("\n"));
  event.preventDefault();
}

// A cell has no paragraphs or lists: each becomes a line, with its marker as words.
function asLines(doc, schema) {
  const inline = [];
  doc.descendants((node) => {
    if (!node.isTextblock) return true;
    if (inline.length) inline.push(schema.node("hardBreak"));
    if (node.attrs.marker) inline.push(schema.text(`${node.attrs.marker} `));
    node.forEach((child) => inline.push(child));
    return false;
  });
  return new Slice(Fragment.from(inline), 0, 0);
}

// Returns whether all of it kept its shape.
function insert(view, json, plain) {
  const { schema, tr } = view.state;
  const doc = schema.nodeFromJSON(json);
  const isPlain = (node) => node.type.name === "paragraph" && !node.attrs.marker && !node.attrs.heading;
  const isOne = doc.childCount === 1;
  if (isOne && doc.firstChild.type.name === "table" && pm.tables.handlePaste(view, null, new Slice(doc.content, 0, 0))) return true;
  const isInCell = pm.tables.isInTable(view.state);
  if (isOne && isPlain(doc.firstChild)) {
    const [before, after] = [/^[ \u00a0]/, /[ \u00a0]$/].map((space) => (space.test(plain) ? [schema.text(" ")] : []));
    tr.replaceSelection(new Slice(Fragment.from(before).append(doc.firstChild.content).append(Fragment.from(after)), 0, 0));
  } else if (isInCell) tr.replaceSelection(asLines(doc, schema));
  else tr.replaceSelection(new Slice(doc.content, Number(isPlain(doc.firstChild)), Number(isPlain(doc.lastChild))));
  view.dispatch(pm.history.closeHistory(tr).scrollIntoView());
  return !isInCell || !doc.content.content.some((node) => node.type.name === "table");
}

const lossNotices = (losses) => (
  losses.length ? [notice("warning", say("pasted-except"), make("ul", {}, ...losses.map((loss) => make("li", {}, loss))))] : []
);

// Into the Markdown, text is pasted as it is, unless it has a shape that plain words would lose.
export function pasteIntoSource(writer, event) {
  const [html, plain] = ["text/html", "text/plain"].map((type) => event.clipboardData.getData(type));
  const { source } = writer.options;
  if (source.readOnly || !(/<(?:table|li|su[bp]|s|del|strike)[ >]|mso-list/i.test(html) || /\S\t.*\r?\n/.test(plain))) return;
  event.preventDefault();
  writer.await(ask("paste", { html: new Blob([html]), plain: new Blob([plain]) }).then((answer) => {
    if (answer.error) return writer.tell(trouble({ ...answer, error: `${say("not-pasted")} ${answer.error}` }));
    const gap = answer.text.includes("\n") ? "\n\n" : "";
    const [before, after] = [source.selectionStart, source.value.length - source.selectionEnd].map((length) => (length ? gap : ""));
    source.setRangeText(before + answer.text + after, source.selectionStart, source.selectionEnd, "end");
    source.dispatchEvent(new Event("input", { bubbles: true }));
    writer.tell(...lossNotices(answer.losses));
  }));
}

async function bringIn(writer, html, plain) {
  const clipboard = { html: new Blob([html]), plain: new Blob([plain]) };
  const answer = await ask("paste", clipboard);
  if (answer.error) return writer.tell(trouble({ ...answer, error: `${say("not-pasted")} ${answer.error}` }));
  const before = writer.editor.state.doc;
  const losses = insert(writer.editor.view, answer.document, plain) ? answer.losses : [...answer.losses, say("table-in-cell")];
  const notices = lossNotices(losses);
  if (answer.numbers.length) notices.push(writer.options.offerRules({ clipboard, numbers: answer.numbers, before: before.toJSON() }));
  writer.tell(...notices);
}

// Returns whether it takes the data. ProseMirror is left only with what was copied here, and with a line of plain words.
export function take(writer, data) {
  const [html, plain] = ["text/html", "text/plain"].map((type) => data.getData(type));
  if (html.includes(`${OUR_OWN}=`) && html.includes("data-pm-slice=")) return false;
  const [picture] = data.files;
  const { editor } = writer;
  if (picture && (!plain.trim() || !html)) writer.addPicture(picture); // Excel adds a picture of its cells
  else if (editor.state.selection.$from.parent.type.spec.code || (!html && !/[\t\n\r]/.test(plain))) {
    editor.view.dispatch(editor.state.tr.insertText(plain.replace(/\r\n?/g, "\n")).scrollIntoView());
  } else writer.await(bringIn(writer, html, plain));
  return true;
}
