// The screen on which a copy is written. The copy is stored on the device first, so no lost signal can lose it.
import { showCopies } from "./listing.js";
import { drop, keep, waiting } from "./store.js";
import { upload } from "./uploading.js";

const newKey = () => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(16)).join("");
const valueOf = (control) => (control.matches("select") && control.value ? control.selectedOptions[0].text : control.value);

function textOf(node) {
  if (node.matches?.("input, select, textarea")) return ` ${valueOf(node) || "…"} `;
  return node.matches?.(".code, .spare-hint") ? "" : node.textContent;
}

// What the screen says, in plain lines, to show until the server has set the copy as a form.
function linesOf(form) {
  const lines = [];
  for (const line of form.querySelectorAll(".line:not(.shut):not([data-closed])")) {
    const sentence = line.querySelector(".sentence");
    const boxes = [...line.querySelectorAll(".line-box")]
      .map((box) => [box.querySelector("label").textContent, box.querySelector("input, select, textarea")])
      .filter(([, control]) => control?.value);
    const code = line.querySelector(".line-tick b")?.textContent;
    if (sentence && (code !== undefined || boxes.length || !line.querySelector(".line-box"))) {
      lines.push(`${code ?? ""} ${[...sentence.childNodes].map(textOf).join("")}`.replace(/ +/g, " ").trim());
    }
    lines.push(...boxes.map(([label, control]) => `${label}: ${valueOf(control)}`));
  }
  return lines;
}

function showProblems(form, messages) {
  const box = form.querySelector("[data-refusal]");
  box.querySelector("ul").replaceChildren(
    ...messages.map((textContent) => Object.assign(document.createElement("li"), { textContent })),
  );
  box.hidden = false;
  box.focus();
}

function reopen(form, copy) {
  for (const [name, value] of Object.entries(copy.data)) {
    const control = form.elements[name];
    if (control) control[control.type === "checkbox" ? "checked" : "value"] = value;
  }
  showProblems(form, (copy.problems ?? []).map((problem) => problem.message));
  form.dispatchEvent(new Event("change"));
}

export function takeOver(form, person) {
  const role = (name) => form.elements[form.dataset[name]];
  const mended = waiting(person).find((copy) => `#${copy.key}` === location.hash && copy.problems);
  let key = form.elements._key.value || newKey();
  let replaced = mended?.key;
  let isBusy = false;
  if (role("date") && !role("date").value) role("date").value = new Date().toLocaleDateString("sv");
  if (mended) reopen(form, mended);

  form.addEventListener("submit", async (event) => {
    if (isBusy) return event.preventDefault();
    const isField = ([name]) => !name.startsWith("_") && name !== "csrfmiddlewaretoken";
    const copy = {
      key,
      person,
      code: form.dataset.copyOf,
      stamp: form.elements._seen.value,
      at: mended?.at ?? Math.floor(Date.now() / 1000),
      data: Object.fromEntries([...new FormData(form)].filter(isField)),
      title: form.querySelector("h1").textContent,
      language: form.querySelector("h1").lang,
      number: role("number")?.value,
      train: role("train")?.value,
      lines: linesOf(form),
    };
    try {
      keep(copy);
    } catch {
      if (navigator.onLine && form.elements.csrfmiddlewaretoken) return; // no room here, so the browser sends it
      event.preventDefault();
      return showProblems(form, [form.dataset.noRoom]);
    }
    event.preventDefault();
    if (replaced) drop(replaced);
    isBusy = true;
    form.querySelector(".filling-bar .primary").disabled = true;
    const answer = await upload(copy);
    isBusy = form.querySelector(".filling-bar .primary").disabled = false;
    if (answer?.copy) return location.assign(answer.copy.url + location.search);
    if (answer) {
      if (mended) replaced = key;
      else drop(key); // it is still on the screen
      key = newKey();
      return showProblems(form, answer.problems.map((problem) => problem.message));
    }
    const kept = document.querySelector("[data-kept-here]");
    [form.hidden, kept.hidden] = [true, false];
    showCopies(person);
    kept.querySelector("h1").focus();
  });
}
