// Small comforts on every page. Nothing here is needed in order to read.
const root = document.documentElement;
root.classList.add("js");
// The visual editor needs more than the rest of the site. These two came last in the browsers that it runs in.
root.classList.toggle("visual", "toSorted" in [] && "requestSubmit" in HTMLFormElement.prototype);
if (localStorage.theme) root.dataset.theme = localStorage.theme;

// Editions change at midnight, and a page left open in a cab must not go on saying "In force".
function reloadWhenTheDayTurns(timeZone) {
  const today = () => new Date().toLocaleDateString("en", { timeZone });
  const opened = today();
  const check = () => { if (today() !== opened) location.reload(); };
  setInterval(check, 30_000);
  document.addEventListener("visibilitychange", check);
}

document.addEventListener("DOMContentLoaded", () => {
  if (matchMedia("(max-width: 44rem)").matches) {
    for (const details of document.querySelectorAll("[data-closed-on-phones]")) details.open = false;
  }
  const tab = document.querySelector(".tabs [aria-current]");
  if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.clientWidth / 2;
  const timeZone = document.querySelector("[data-today-in]")?.dataset.todayIn;
  if (timeZone) reloadWhenTheDayTurns(timeZone);
  for (const button of document.querySelectorAll("[data-theme-switch]")) {
    button.hidden = false;
    button.addEventListener("click", () => {
      const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
      localStorage.theme = root.dataset.theme = dark ? "light" : "dark";
    });
  }
});

document.addEventListener("change", (event) => {
  const name = event.target.dataset.tickAll;
  if (name) for (const box of event.target.form.querySelectorAll(`[name="${name}"]`)) box.checked = event.target.checked;
});

// Before Safari 15.4 a submission does not say which button made it.
let lastButton;
document.addEventListener("click", (event) => (lastButton = event.target.closest?.("button")), true);
document.addEventListener("submit", (event) => {
  const button = "submitter" in event ? event.submitter : lastButton?.form === event.target && lastButton;
  const question = button?.dataset?.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
