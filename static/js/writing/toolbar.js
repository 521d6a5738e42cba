// The buttons above the visual editor. One toolbar serves whichever editor is being typed in.
import { askDecision, askReference, askWords } from "./dialogs.js";
import { indent, setMarker, toggleAttribute, toggleList } from "./lists.js";
import { BULLET, toggleStyle } from "./schema.js";
import { addTable, alignColumn } from "./tables.js";

const focused = (editor) => {
  editor.view.focus();
  return editor.chain();
};
const run = (command) => ({ editor }) => focused(editor).command(command).run();
const named = (name) => ({ editor }) => focused(editor)[name]().run();
const style = (name) => ({ act: ({ editor }) => toggleStyle(editor, name), isOn: (editor) => editor.isActive(name) });
const blockOf = (editor) => editor.state.selection.$from.node(1)?.attrs ?? {};
const list = (first, sort) => ({ act: run(toggleList(first)), isOn: (editor) => sort.test(blockOf(editor).marker ?? "") });
const attribute = (name) => ({ act: run(toggleAttribute(name)), isOn: (editor) => Boolean(blockOf(editor)[name]) });

function write(editor, words) {
  const { $from } = editor.state.selection;
  const gap = /[^\s([“‘]$/.test($from.nodeBefore?.text ?? "") ? " " : "";
  focused(editor).command(({ tr }) => Boolean(words && tr.insertText(gap + words))).run();
}

async function link({ editor }) {
  const typed = await askWords("link", editor.getAttributes("link").href ?? "");
  const chain = focused(editor).extendMarkRange("link");
  if (!typed) return typed === "" && chain.unsetMark("link").run();
  const href = typed.replace(/^www\./, "https://www.").replace(/[\s()<>\\|*`]/g, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
  const hasWords = !editor.state.selection.empty || editor.isActive("link");
  (hasWords ? chain.setMark("link", { href }) : chain.insertContent({ type: "text", text: typed, marks: [{ type: "link", attrs: { href } }] })).run();
}

export const TOOLS = {
  ...Object.fromEntries(["strong", "em", "u", "s", "sup", "sub", "code"].map((name) => [name, style(name)])),
  ...Object.fromEntries(
    ["undo", "redo", "addRowBefore", "addRowAfter", "addColumnBefore", "addColumnAfter", "deleteRow", "deleteColumn", "deleteTable", "toggleHeaderRow"]
      .map((name) => [name, { act: named(name) }]),
  ),
  bullets: list(BULLET, /•/),
  numbers: list("1.", /\d/),
  letters: list("a)", /^[^\d•]+$/),
  indent: { act: run(indent(1)) },
  outdent: { act: run(indent(-1)) },
  heading: attribute("heading"),
  quoted: attribute("quoted"),
  preformatted: { act: ({ editor }) => focused(editor).toggleNode("preformatted", "paragraph").run(), isOn: (editor) => editor.isActive("preformatted") },
  table: { act: run(addTable) },
  left: { act: run(alignColumn("")) },
  center: { act: run(alignColumn("center")) },
  right: { act: run(alignColumn("right")) },
  link: { act: link },
  picture: { act: (writer) => (writer.editor.state.selection.node?.type.name === "picture" ? writer.describePicture() : writer.toolbar.file.click()) },
  reference: { act: async ({ editor }) => write(editor, await askReference()) },
  decision: { act: async (writer) => write(writer.editor, (await askDecision(writer.options.near()))?.words) },
  source: { act: (writer) => writer.showSource(!writer.showsSource), isOn: (editor, writer) => writer.showsSource },
  marker: {
    async act(writer) {
      const marker = await askWords("marker", blockOf(writer.editor).marker ?? "");
      run(marker === undefined ? () => false : setMarker(marker === "-" ? BULLET : marker))(writer);
    },
  },
};

// Within a toolbar the arrow keys move, so that it is one stop for Tab.
export function roving(element) {
  const buttons = () => [...element.querySelectorAll("button")].filter((each) => each.offsetParent);
  const stopAt = (stop) => element.querySelectorAll("button").forEach((each) => { each.tabIndex = each === stop ? 0 : -1; });
  stopAt(element.querySelector("button"));
  element.addEventListener("keydown", (event) => {
    const all = buttons();
    const at = all.indexOf(event.target);
    const next = all[({ ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key] + all.length) % all.length];
    if (!next || event.altKey) return;
    event.preventDefault();
    next.focus();
  });
}

export class Toolbar {
  constructor(element) {
    this.element = element;
    this.file = document.getElementById("picture-file");
    this.buttons = [...element.querySelectorAll("[data-tool]")];
    const more = element.querySelector("[data-more]");
    element.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
    element.addEventListener("click", (event) => {
      const tool = TOOLS[event.target.closest("[data-tool][aria-disabled=false]")?.dataset.tool];
      if (tool) Promise.resolve(tool.act(this.writer)).then(() => this.update());
    });
    element.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.writer?.editor.view.focus();
    });
    more.addEventListener("click", () => {
      const rest = element.querySelector("[data-rest]");
      rest.hidden = !rest.hidden;
      more.setAttribute("aria-expanded", !rest.hidden);
    });
    this.file.addEventListener("change", () => {
      if (this.file.files[0]) this.writer?.addPicture(this.file.files[0]);
      this.file.value = "";
    });
    roving(element);
    this.serve(null);
  }

  serve(writer) {
    this.writer = writer;
    this.update();
  }

  update() {
    const editor = this.writer?.editor;
    this.element.querySelector("[data-in-table]").hidden = !editor?.isActive("table");
    for (const button of this.buttons) {
      const { isOn } = TOOLS[button.dataset.tool];
      button.setAttribute("aria-disabled", !editor || (!editor.isEditable && button.dataset.tool !== "source"));
      if (isOn) button.setAttribute("aria-pressed", Boolean(editor && isOn(editor, this.writer)));
    }
  }
}
