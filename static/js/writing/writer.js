// One rule's text, in the visual editor and as Markdown. Whichever was typed in last leads; the server makes the other.
import { Dropcursor, Editor, Extension, Gapcursor, UndoRedo, pm } from "./tiptap.js";
import { copying, pasteIntoSource, take } from "./clipboard.js";
import { askWords } from "./dialogs.js";
import { Lists } from "./lists.js";
import { afterPause, ask, make, say, settings, trouble } from "./page.js";
import { EMPTY, nodesAndMarks } from "./schema.js";
import { Tables } from "./tables.js";
import { TOOLS } from "./toolbar.js";

const CARET = "\u{f0000}"; // see rulebook/visual/caret.py

// `options`: the elements `element`, `source` (a textarea), `sourcePane` and `notices`; `toolbar`; `label`; `keys`; `showsSource`;
// `near()`, `offerRules(paste)`, `onChange()`; and where to start: `opened`, `document` if known, and whether that `leads`.
export class Writer {
  constructor(options) {
    Object.assign(this, { options, toolbar: options.toolbar, opened: options.opened, leads: Boolean(options.leads), work: new Set(), turn: 0 });
    const keys = {
      "Mod-k": () => this.use("reference"),
      "Mod-Shift-d": () => Boolean(settings.decides) && this.use("decision"),
      "Alt-F10": () => (this.toolbar.element.querySelector("button").focus(), true),
      ...options.keys,
    };
    const Keys = Extension.create({ name: "keys", priority: 150, addKeyboardShortcuts: () => keys });
    const intercept = (data, event) => Boolean(data) && this.editor.isEditable && take(this, data) && (event.preventDefault(), true);
    this.editor = new Editor({
      element: { mount: options.element },
      injectCSS: false,
      enablePasteRules: false,
      content: options.document ?? EMPTY,
      extensions: [...nodesAndMarks, Lists, Tables, Keys, UndoRedo, Gapcursor, Dropcursor],
      editorProps: {
        attributes: { role: "textbox", "aria-multiline": "true", "aria-label": options.label, dir: "auto" },
        scrollMargin: { top: 140, bottom: 60, left: 0, right: 0 },
        scrollThreshold: { top: 140, bottom: 40, left: 0, right: 0 },
        handleDoubleClickOn: (view, at, node) => node.type.name === "picture" && Boolean(this.describePicture()),
        handleDOMEvents: {
          paste: (view, event) => intercept(event.clipboardData, event),
          drop: (view, event) => !view.dragging && this.caretAt(event) && intercept(event.dataTransfer, event),
        },
      },
      onUpdate: () => this.wasEdited(),
      onTransaction: () => this.toolbar.writer === this && this.toolbar.update(),
    });
    this.editor.view.setProps(copying(this.editor.schema));
    this.mirrorSoon = afterPause(() => this.mirror());
    this.followSoon = afterPause(() => this.follow());
    options.source.addEventListener("input", () => this.sourceWasEdited());
    options.source.addEventListener("paste", (event) => pasteIntoSource(this, event));
    this.foldSource(!options.showsSource);
    this.toolbar.serve(this);
    if (!options.document) this.follow();
    if (this.leads) this.mirror();
  }

  // As the server takes it.
  get value() {
    const text = this.options.source.value;
    return this.leads ? { text, opened: this.opened, document: JSON.stringify(this.editor.getJSON()) } : { text, opened: "", document: "" };
  }

  get withCaret() {
    return JSON.stringify(this.editor.state.tr.insertText(CARET, this.editor.state.selection.from).doc.toJSON());
  }

  get showsSource() {
    return !this.options.sourcePane.classList.contains("folded");
  }

  foldSource(isFolded) {
    this.options.sourcePane.classList.toggle("folded", isFolded);
    this.options.source.tabIndex = isFolded ? -1 : 0;
  }

  showSource(shown) {
    this.foldSource(!shown);
    this.options.onShowSource?.(shown);
    if (this.leads) this.mirror();
    this.toolbar.update();
  }

  use(tool) {
    TOOLS[tool].act(this);
    return true;
  }

  tell(...notices) {
    this.options.notices.replaceChildren(...notices);
  }

  // A paste or an upload is under way: nobody may take the text for finished before it is `idle`.
  await(promise) {
    this.work.add(promise);
    this.options.element.setAttribute("aria-busy", true);
    promise.finally(() => {
      this.work.delete(promise);
      this.options.element.setAttribute("aria-busy", this.work.size > 0);
    });
  }

  idle() {
    return Promise.allSettled([...this.work]);
  }

  caretAt({ clientX, clientY }) {
    const found = this.editor.view.posAtCoords({ left: clientX, top: clientY });
    const { tr, doc } = this.editor.state;
    if (found) this.editor.view.dispatch(tr.setSelection(pm.state.TextSelection.near(doc.resolve(found.pos))));
    return true;
  }

  focus(where) {
    const { tr, doc } = this.editor.state;
    if (where) this.editor.view.dispatch(tr.setSelection(pm.state.Selection[where === "start" ? "atStart" : "atEnd"](doc)).scrollIntoView());
    this.editor.view.focus();
  }

  wasEdited() {
    this.leads = this.options.source.readOnly = true;
    this.turn += 1;
    this.options.notices.querySelector("[data-until-typing]")?.remove();
    this.mirrorSoon();
    this.options.onChange();
  }

  sourceWasEdited() {
    this.leads = false;
    this.turn += 1;
    this.editor.setEditable(false, false);
    this.followSoon();
    this.options.onChange();
  }

  // The Markdown stays read-only for as long as it is behind, and so does the visual editor.
  async mirror() {
    if (this.editor.isDestroyed || !this.leads || !(this.showsSource || this.options.onMirror)) return;
    const { turn, options: { source } } = this;
    source.readOnly = true;
    const answer = await ask("markdown", this.value);
    if (turn !== this.turn || !this.succeeded(answer)) return;
    source.value = answer.text;
    source.readOnly = false;
    this.options.onMirror?.();
  }

  async follow() {
    if (this.editor.isDestroyed) return;
    const { turn, options: { source: { value: text } } } = this;
    this.editor.setEditable(false, false);
    this.options.element.classList.add("behind");
    const answer = await ask("document", { text });
    if (turn !== this.turn || this.editor.isDestroyed) return;
    if (!this.succeeded(answer)) return addEventListener("online", () => this.leads || this.follow(), { once: true });
    this.opened = text;
    const { plugins, schema } = this.editor.state;
    this.editor.view.updateState(pm.state.EditorState.create({ plugins, doc: schema.nodeFromJSON(answer.document) }));
    this.editor.setEditable(true, false);
    this.options.element.classList.remove("behind");
    this.toolbar.update();
  }

  succeeded(answer) {
    this.complaint?.remove();
    if (answer.error && "number_is_taken" in answer) this.options.notices.append(this.complaint = trouble(answer));
    else if (answer.error) this.options.notices.append(this.complaint = make("p", { className: "hint" }, say("behind")));
    return !answer.error;
  }

  addPicture(image) {
    this.await((async () => {
      const [answer, description] = await Promise.all([ask(settings.images, { image }), askWords("picture", "")]);
      this.editor.view.focus();
      if (answer.error) return this.tell(trouble(answer));
      if (description === undefined) return;
      this.editor.commands.insertContent({ type: "picture", attrs: { digest: answer.address.replace("image:", ""), description } });
    })());
  }

  async describePicture() {
    const description = await askWords("picture", this.editor.getAttributes("picture").description ?? "");
    this.editor.view.focus();
    if (description !== undefined) this.editor.commands.updateAttributes("picture", { description });
  }

  destroy() {
    if (this.toolbar.writer === this) this.toolbar.serve(null);
    this.editor.destroy();
  }
}
