// Puts the visual editor into the form of one rule. The form is sent, and its typing kept, as it is without it.
import { make, notice, say, settings } from "./page.js";
import { Toolbar } from "./toolbar.js";
import { Writer } from "./writer.js";

const form = document.querySelector("form.editor");
const { text, document: documentField, opened } = form.elements;
const pane = form.querySelector("[data-source]");
const kept = documentField.value && JSON.parse(documentField.value);

function offerRules() {
  return notice("", say("rules-elsewhere"), " ", make("a", { href: settings.chapter }, say("open-chapter")));
}

function start() {
  const writer = new Writer({
    element: form.querySelector("[data-visual]"),
    source: text,
    sourcePane: pane,
    showsSource: localStorage.getItem("markdown") === "shown" || pane.classList.contains("in-use"),
    notices: form.querySelector("[data-notices]"),
    toolbar: new Toolbar(form.querySelector(".tools")),
    label: say("wording"),
    opened: kept ? opened.value : text.value,
    document: kept || undefined,
    leads: kept,
    keys: { "Mod-s": () => (form.requestSubmit(), true) },
    near: () => settings.near,
    offerRules,
    onShowSource: (shown) => localStorage.setItem("markdown", shown ? "shown" : "hidden"),
    onMirror: () => form.dispatchEvent(new Event("mirrored")),
    onChange() {
      ({ document: documentField.value, opened: opened.value } = writer.value);
      form.dispatchEvent(new Event("input"));
    },
  });
  text.addEventListener("focus", () => {
    writer.foldSource(false);
    writer.toolbar.update();
  });

  // A paste that is still on its way belongs in what is saved.
  form.addEventListener("submit", (event) => {
    if (!writer.work.size) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    writer.idle().then(() => setTimeout(() => form.requestSubmit()));
  }, true);
}

if (document.documentElement.classList.contains("visual")) start();
