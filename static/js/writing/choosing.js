// A field that suggests as you type: roles, rules to cite, steps to go to.
import { make } from "./page.js";

let count = 0;

// `suggest(typed)` gives [{label, …}], at once or later, and `choose` is called with one of them.
export function suggesting(input, suggest, choose) {
  const list = make("ul", { className: "suggestions", id: `suggestions-${++count}`, hidden: true, tabIndex: -1 });
  let choices = [];
  let at = 0;
  let asked = Promise.resolve();
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.getAttribute("aria-label") ?? input.labels[0].textContent);
  const attributes = { role: "combobox", autocomplete: "off", "aria-autocomplete": "list", "aria-expanded": false, "aria-controls": list.id };
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  input.after(list);

  function show(found, current = 0) {
    [choices, at] = [found, current];
    list.replaceChildren(...choices.map((choice, nth) => {
      const option = make("li", { id: `${list.id}-${nth}` }, choice.label);
      option.setAttribute("role", "option");
      option.setAttribute("aria-selected", nth === at);
      option.addEventListener("click", () => take(choice));
      return option;
    }));
    list.hidden = !choices.length;
    input.setAttribute("aria-expanded", !list.hidden);
    if (list.children[at]) input.setAttribute("aria-activedescendant", list.children[at].id);
    else input.removeAttribute("aria-activedescendant");
    list.children[at]?.scrollIntoView({ block: "nearest" });
  }

  function take(choice) {
    show([]);
    choose(choice);
  }

  function refresh() {
    const typed = input.value;
    const found = suggest(typed.trim());
    const showIfCurrent = (choices) => typed === input.value && document.activeElement === input && show(choices, typed.trim() ? 0 : -1);
    asked = found.then ? found.then(showIfCurrent) : (showIfCurrent(found), null);
  }

  input.addEventListener("input", refresh);
  input.addEventListener("click", refresh);
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    if (step && list.hidden) refresh();
    else if (step) show(choices, (Math.max(at, -step) + step + choices.length) % choices.length);
    else if (event.key === "Escape" && !list.hidden) show([]);
    else if (event.key !== "Enter" || !(input.value.trim() || choices[at])) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key !== "Enter") return;
    if (asked) await asked; // never a suggestion for fewer letters than were typed
    if (choices[at]) take(choices[at]);
  });
}
