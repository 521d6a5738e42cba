// The small questions that the editor asks: which rule, which address, which way a decision leads.
import { suggesting } from "./choosing.js";
import { ask, copyOf, say, settings } from "./page.js";

// Resolves to what `answer(fields)` gives, or to nothing if the author thinks better of it. An {error} keeps it open.
export function inquire(name, prepare, answer) {
  const dialog = document.body.appendChild(copyOf(`dialog-${name}`));
  const form = dialog.querySelector("form");
  return new Promise((resolve) => {
    const finish = (result) => {
      dialog.close();
      dialog.remove();
      resolve(result);
    };
    dialog.addEventListener("cancel", (event) => { event.preventDefault(); finish(); });
    dialog.querySelector("[data-cancel]").addEventListener("click", () => finish());
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const result = await answer(form.elements, event.submitter);
      if (result?.error) dialog.querySelector(".field-error").textContent = result.error;
      else finish(result);
    });
    prepare(form.elements, finish, dialog);
    dialog.showModal();
  });
}

async function rulesLike(values) {
  const found = await fetch(`${settings.references}?${new URLSearchParams(values)}`).then((response) => response.json()).catch(() => ({}));
  return found.suggestions ?? [];
}

export const askReference = () => inquire(
  "reference",
  (fields, finish) => suggesting(fields.rule, (q) => rulesLike({ q }), (choice) => finish(choice.text)),
  () => ({ error: say("choose-a-rule") }),
);

// With one field. Resolves to its value.
export const askWords = (name, value) => inquire(
  name,
  (fields) => { fields.words.value = value; },
  (fields) => fields.words.value.trim(),
);

// `near` is the rule that the decision is written in, or beside: its procedure's steps are offered.
export function askDecision(near) {
  const ways = [{ label: say("way-next"), number: ":next" }, { label: say("way-end"), number: ":end" }];
  const wayIn = (field) => ways.find(({ label }) => label === field.value)?.number ?? field.value;

  function prepare(fields) {
    const steps = rulesLike({ steps_near: near ?? 0 });
    for (const [field, next] of [[fields.yes, fields.no], [fields.no, fields.write]]) {
      const suggest = async (typed) => {
        const all = [...await steps, ...ways];
        const found = all.filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()));
        const exact = all.find(({ number }) => number === typed);
        const isNumber = /^\S*\d\S*$/.test(typed);
        return [...new Set([exact ?? (isNumber ? { label: say("way-later", { number: typed }), number: typed } : []), found].flat())];
      };
      suggesting(field, suggest, (choice) => {
        field.value = ways.includes(choice) ? choice.label : choice.number;
        next.focus();
      });
    }
    fields.no.value = ways[0].label;
    fields.question.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      fields.yes.focus();
    });
  }

  return inquire("decision", prepare, (fields) => ask("decision", { question: fields.question.value, yes: wayIn(fields.yes), no: wayIn(fields.no) }));
}
