// One rule on the page: what the server has of it, and what has been typed since.
import { copyOf, make, say } from "../writing/page.js";
import { EMPTY, shown } from "../writing/schema.js";
import { roleTag } from "./roles.js";

const BLANK = { number: "", kind: "clause", title: "", roles: [], text: "", document: EMPTY };
const KINDS_IN_MARGIN = ["definition", "procedure", "precondition", "purpose", "note"];
const kindNames = Object.fromEntries([...copyOf("kinds").options].map((option) => [option.value, option.text]));
const { lang } = document.documentElement; // of our own words, among the book's
const rowsByElement = new WeakMap();

export const isTitled = (kind) => kind === "heading" || kind === "procedure";
export const rowAt = (element) => rowsByElement.get(element?.closest?.(".rule"));

export class Row {
  // A rule that is not saved yet has no `stored`, but a `place`: {where, anchor}, where the anchor is a row.
  constructor(stored, place = null) {
    this.element = copyOf("row");
    [this.handle, this.margin, this.body] = this.element.children;
    [this.heading, this.text, this.remarks, this.notices] = this.body.children;
    Object.assign(this, { stored, place, depth: stored?.depth ?? 0, seen: stored?.seen ?? "", typed: null, offered: {}, isChosen: false });
    this.edited = new Set(); // the fields that an offer must leave alone
    rowsByElement.set(this.element, this);
  }

  get id() {
    return this.stored?.id;
  }

  get fields() {
    return { ...BLANK, ...this.offered, ...this.stored, ...this.typed };
  }

  get name() {
    const { number, title } = this.fields;
    return number || title || this.text.textContent.slice(0, 40) || say("new-rule");
  }

  // Nothing is known while only the Markdown is: the server has not read it yet.
  get document() {
    const { typed, stored } = this;
    if (typed?.document) return JSON.parse(typed.document);
    if (typed && typed.text !== (stored?.text ?? "")) return typed.read;
    return stored ? stored.document : EMPTY;
  }

  get isBlank() {
    const { title, text, document } = this.typed ?? {};
    return !this.stored && !title?.trim() && !(document ? /"text":"\s*[^\s"]|"digest"/.test(document) : text?.trim());
  }

  // In place of what was last said on that topic.
  tell(topic, ...notices) {
    const said = this.notices.querySelector(`[data-topic="${topic}"]`);
    if (!notices.length) said?.remove();
    else if (said) said.replaceChildren(...notices);
    else this.notices.appendChild(make("div", {}, ...notices)).dataset.topic = topic;
  }

  choose(isChosen) {
    this.isChosen = isChosen;
    this.handle.setAttribute("aria-pressed", isChosen);
    this.element.classList.toggle("chosen", isChosen);
  }

  draw() {
    const { kind, changed, deleted, local, coming } = this.fields;
    const states = { titled: isTitled(kind), changed, deleted, unsaved: this.typed, open: this.desk, chosen: this.isChosen };
    this.element.className = ["rule", kind, ...Object.keys(states).filter((state) => states[state])].join(" ");
    this.element.dataset.depth = this.depth;
    if (this.id) this.element.id = `r${this.id}`;
    const remarks = [local && say("local", { rule: local }), coming && say("coming", { label: coming })].filter(Boolean);
    this.remarks.replaceChildren(...remarks.map((words) => make("span", { className: "badge warning" }, words)));
    if (!this.desk) this.drawWords();
    this.handle.setAttribute("aria-label", say("choose", { name: this.name }));
  }

  drawWords() {
    const { number, kind, title, roles, symbol, deleted, text } = this.fields;
    const parts = { number, kind: KINDS_IN_MARGIN.includes(kind) && kindNames[kind] };
    this.margin.replaceChildren(
      ...Object.entries(parts).filter(([, words]) => words).map(([className, words]) => make("span", { className, lang }, words)),
      ...roles.map((name) => roleTag(name)),
      ...(symbol ? [make("span", { className: "symbol", lang }, symbol)] : []),
    );
    this.heading.replaceChildren(title);
    const { document } = this;
    if (deleted && !this.typed) this.text.replaceChildren(make("p", { className: "deleted-stub", lang }, say("deleted")));
    else if (!document) this.text.replaceChildren(make("p", { className: "typed" }, text));
    else this.text.replaceChildren(isTitled(kind) && !text && !this.typed ? "" : shown(document));
    if (this.text.querySelector("table")) this.text.tabIndex = 0; // a wide one scrolls
  }
}
