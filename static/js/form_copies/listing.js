// Shows the copies that this device holds.
import { drop, uploaded, waiting } from "./store.js";

const paragraph = (textContent, lang) => Object.assign(document.createElement("p"), { textContent, lang });

function card(copy, isOpen) {
  const state = copy.url ? "uploaded" : copy.problems ? "refused" : "waiting";
  const details = document.querySelector("template[data-copy]").content.firstElementChild.cloneNode(true);
  const part = (name) => details.querySelector(`[data-${name}]`);
  Object.assign(details, { id: `copy-${copy.url ?? copy.key}`, open: isOpen });
  part("name").textContent = [copy.number, copy.title, copy.train].filter(Boolean).join(" · ");
  part("problems").textContent = copy.problems?.map((problem) => problem.message).join(" ") ?? "";
  part("mend").href = `/forms/${copy.code}/copy#${copy.key}`;
  part("delete").addEventListener("click", ({ target }) => {
    if (!confirm(target.dataset.delete)) return;
    drop(copy.key);
    details.remove();
  });
  if (copy.url) part("body").innerHTML = copy.html; // as the server rendered it
  else part("body").append(...copy.lines.map((line) => paragraph(line, copy.language)));
  for (const each of details.querySelectorAll("[data-if]")) if (!each.dataset.if.includes(state)) each.remove();
  return details;
}

export function showCopies(person) {
  const list = document.querySelector("[data-copies]");
  if (!list || list.closest("[hidden]")) return;
  const copies = [...waiting(person).reverse(), ...(list.dataset.copies === "all" ? uploaded(person).copies : [])];
  const shown = JSON.stringify(copies);
  if (list.shown === shown) return;
  const isOpen = (copy) =>
    document.getElementById(`copy-${copy.url ?? copy.key}`)?.open ?? (!copy.url || copy.url === location.pathname);
  list.shown = shown;
  list.replaceChildren(...copies.map((copy) => card(copy, isOpen(copy))));
}
