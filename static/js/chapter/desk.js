// The fields and the editor of the one rule that is being typed in.
import { copyOf, notice, say, settings } from "../writing/page.js";
import { givePast, pastOf } from "../writing/past.js";
import { EMPTY } from "../writing/schema.js";
import { pm } from "../writing/tiptap.js";
import { Toolbar } from "../writing/toolbar.js";
import { Writer } from "../writing/writer.js";
import { RoleField } from "./roles.js";
import { isTitled } from "./row.js";

const toolbar = new Toolbar(document.querySelector(".tools"));
let showsSource = false;

// Where the click was, or the two ends of what was selected, before the editor takes the place of those words.
function pointsOf(click, text) {
  const selection = getSelection();
  const boxes = !selection.isCollapsed && text.contains(selection.anchorNode) ? [...selection.getRangeAt(0).getClientRects()] : [];
  const [first, last] = [boxes[0], boxes[boxes.length - 1]];
  if (!first) return [0, 1].map(() => ({ left: click.clientX, top: click.clientY }));
  return [{ left: first.left, top: first.top + first.height / 2 }, { left: last.right, top: last.bottom - last.height / 2 }];
}

export class Desk {
  // `page` has `onTyping(row)`, `offerRules(row, paste)` and `near(row)`.
  constructor(row, page, click) {
    const { fields, typed } = row;
    const points = click && pointsOf(click, row.text);
    const parts = copyOf("desk");
    const one = (name) => parts.querySelector(`[data-${name}]`);
    Object.assign(this, { row, page, number: one("number"), kind: one("kind"), title: one("title"), foot: one("foot") });
    this.writer = new Writer({
      element: one("visual"),
      source: Object.assign(one("source").querySelector("textarea"), { value: fields.text }),
      sourcePane: one("source"),
      showsSource: showsSource || !row.document,
      notices: one("notices"),
      toolbar,
      label: say("wording"),
      opened: typed?.document ? typed.opened : fields.text,
      document: row.document,
      leads: typed?.document,
      near: () => page.near(row),
      offerRules: (paste) => page.offerRules(row, paste),
      onShowSource: (shown) => { showsSource = shown; },
      onChange: () => this.noteTyping(),
    });
    if (row.past && row.document) givePast(this.writer.editor, row.past);
    row.text.replaceChildren(one("visual"));
    row.text.classList.add("holding");
    row.text.removeAttribute("tabindex");
    if (points) this.select(points);

    for (const name of ["number", "kind", "title"]) {
      this[name].value = fields[name];
      this[name].addEventListener("input", () => this.fieldWasEdited(name));
    }
    this.roles = new RoleField(one("role"), fields.roles, (wasPicked) => {
      this.noteTyping();
      if (wasPicked && this.returnsToText) this.writer.focus();
      this.returnsToText = false;
    });
    one("add-title").addEventListener("click", () => this.showTitle(true).focus());
    this.details = one("details");
    row.margin.replaceChildren(...one("margin").children);
    row.heading.replaceChildren(this.title);
    row.text.after(this.foot);
    this.refresh();
  }

  select(points) {
    const { view } = this.writer.editor;
    const [from, to] = points.map((point) => view.posAtCoords(point)).map((found) => found && view.state.doc.resolve(found.pos));
    view.dispatch(view.state.tr.setSelection(from && to ? pm.state.TextSelection.between(from, to) : pm.state.Selection.atEnd(view.state.doc)));
  }

  refresh() {
    this.showTitle(isTitled(this.kind.value) || Boolean(this.title.value));
    this.details.hidden = !this.row.id;
    this.details.href = new URL(`../rules/${this.row.id}/`, new URL(settings.writing, location));
  }

  showTitle(shown) {
    this.title.hidden = !shown;
    this.foot.querySelector("[data-add-title]").hidden = shown;
    return this.title;
  }

  focus(where) {
    if (!this.title.hidden && (where === "start" || this.writer.editor.isEmpty)) this.title.focus();
    else this.writer.focus(where);
  }

  pickRole() {
    this.returnsToText = true;
    this.roles.input.focus();
    this.roles.input.click();
  }

  // What the server offers for a new rule gives way to whatever the author has begun.
  takeOffer({ number, kind }) {
    const { row, writer } = this;
    if (!row.edited.has("number")) this.number.value = number;
    if (!row.edited.has("kind")) this.kind.value = kind;
    this.refresh();
    if (writer.editor.isFocused && writer.editor.isEmpty) this.focus();
  }

  fieldWasEdited(name) {
    const { row, writer: { editor } } = this;
    row.edited.add(name);
    const { firstChild, childCount } = editor.state.doc;
    const isOneLine = childCount === 1 && firstChild.childCount === 1 && firstChild.firstChild.isText && !firstChild.firstChild.marks.length;
    if (name === "kind" && !row.stored && isTitled(this.kind.value) && !this.title.value && isOneLine && !firstChild.attrs.marker) {
      this.title.value = firstChild.textContent;
      editor.commands.setContent(EMPTY);
    }
    if (name === "kind") this.refresh();
    this.noteTyping();
  }

  noteTyping() {
    const { row, number, kind, title } = this;
    row.typed = { number: number.value, kind: kind.value, title: title.value, roles: this.roles.names, ...this.writer.value };
    this.page.onTyping(row);
  }

  close() {
    const { row, writer } = this;
    const stray = this.roles.settle();
    if (stray) row.notices.append(notice("warning", say("stray-role", { name: stray })));
    if (row.typed && !writer.leads && writer.editor.isEditable) row.typed.read = writer.editor.getJSON();
    row.notices.append(...writer.options.notices.querySelectorAll(".warning"));
    row.past = writer.editor.isEditable ? pastOf(writer.editor) : null;
    this.roles.onChange = () => {};
    writer.destroy();
    this.foot.remove();
    row.text.classList.remove("holding");
  }
}
