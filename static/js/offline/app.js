// Keeps the page in step with what is stored, and what is stored in step with the server.
import { html, say, usePhrases } from "./markup.js";
import { pageFor, placeInBook } from "./pages.js";
import { resultsFor } from "./results.js";
import { keptStatus } from "./status.js";
import { forgetAll, readState } from "./store.js";
import { remove, synchronise } from "./sync.js";

const MINUTE = 60_000;
const shell = document.getElementById("offline-page"); // there only when the worker answered in the server's place
const painted = new WeakMap();
let state, shownAs;

export async function start(person) {
  const owner = (await readState())?.person;
  if (person && owner && owner !== person) await forgetAll();
  await refresh();
  document.addEventListener("click", act);
  for (const button of document.querySelectorAll("[data-do=keep]")) button.disabled = false;
  if (shell && location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  if (shell && location.pathname === "/search/") {
    document.querySelector(".search-box input").value = new URLSearchParams(location.search).get("q") ?? "";
  }
  if (!shell) navigator.serviceWorker.register("/sw.js").catch(() => {}); // keeping a book tries again, and tells

  setInterval(refresh, MINUTE / 6);
  setInterval(() => catchUp(shell ? MINUTE : 15 * MINUTE), MINUTE);
  addEventListener("online", () => catchUp(0));
  addEventListener("pageshow", (event) => event.persisted && refresh());
  document.addEventListener("visibilitychange", () => document.hidden || refresh().then(() => catchUp(MINUTE)));
  await catchUp(shell || document.querySelector("[data-keep]") ? 0 : MINUTE);
}

async function catchUp(olderThan) {
  const due = Object.values(state.books).filter((book) => Math.abs(Date.now() - book.checkedAt) >= olderThan);
  const { held } = await navigator.locks.query();
  for (const book of held.length ? [] : due) await synchronise(book.code);
  await refresh();
}

async function refresh() {
  state = (await readState()) ?? { books: {}, phrases: state?.phrases };
  usePhrases(state.phrases);
  const hasBooks = Object.keys(state.books).length > 0;
  window.keptBooks = hasBooks
    ? { isOffline: Boolean(shell), search: (query) => resultsFor(state, query, 7) }
    : undefined;
  if (shell) return showStoredPage();
  for (const card of document.querySelectorAll("[data-keep]")) showCard(card);
  reloadIfOvertaken();
}

async function showStoredPage() {
  const damaged = () => ({
    title: say("noConnection"),
    body: html`<h1>${say("noConnection")}</h1><p class="notice error">${say("damaged")}</p>`,
  });
  const page = await pageFor(state).catch(damaged);
  if (page.goTo) return location.replace(page.goTo);
  document.title = `${page.title} · Lineside`;
  paint(document.getElementById("offline-banners"), page.banners);
  paint(shell, page.body);
  let above = 0; // rules were rendered for their place in the whole book, so their headings may skip levels here
  for (const heading of shell.querySelectorAll("h1, h2, h3, h4, h5, h6")) {
    heading.ariaLevel = above = Math.min(Number(heading.tagName[1]), above + 1);
  }
}

function showCard(card) {
  const book = state.books[card.dataset.keep.toLowerCase()];
  const isAsKept = book && (card.dataset.roles ?? book.wanted.roles) === book.wanted.roles;
  paint(card.querySelector("[data-kept]"), book && keptStatus(book));
  card.querySelector("[data-offer]").hidden = Boolean(isAsKept);
}

// A page that came from the server and was left open must not outlast its edition either.
function reloadIfOvertaken() {
  const reading = placeInBook(state)?.reading;
  if (!reading?.edition) return;
  const now = [reading.edition.stamp, reading.standing, ...reading.instructions.map((one) => one.id)].join();
  if ((shownAs ??= now) !== now) location.reload();
}

// Only when it differs, so that the reader's place and open steps stay as they are.
function paint(element, markup) {
  const text = String(html`${markup}`);
  if (painted.get(element) !== text) element.innerHTML = text;
  painted.set(element, text);
}

async function act({ target }) {
  const button = target.closest("[data-keep] [data-do]");
  if (!button) return;
  const card = button.closest("[data-keep]");
  const { keep: code, roles = "", mine } = card.dataset;
  const [bar, failure] = [card.querySelector("progress"), card.querySelector("[data-failed]")];
  button.disabled = true;
  if (button.dataset.do === "remove") {
    if (confirm(say("sure", state.books[code.toLowerCase()]))) await remove(code);
  } else {
    const wanted = button.dataset.do === "keep" ? { roles, mine: mine !== undefined } : undefined;
    if (bar) [bar.hidden, failure.hidden] = [false, true];
    const isStored = await store(code, wanted, (share) => bar && (bar.value = share)).catch(() => false);
    if (bar) [bar.hidden, failure.hidden] = [true, isStored];
    else if (!isStored) button.textContent = say("noConnection");
  }
  button.disabled = false;
  await refresh();
}

async function store(code, wanted, progress) {
  if (wanted) {
    await navigator.serviceWorker.register("/sw.js");
    await navigator.serviceWorker.ready;
    navigator.storage?.persist?.();
  }
  return synchronise(code, wanted, progress);
}
