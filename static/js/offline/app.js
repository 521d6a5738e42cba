// Keeps the page in step with what is stored, and what is stored in step with the server.
import { acknowledgeLater } from "./briefings.js";
import { request } from "./fetching.js";
import { exclusively, isBusy } from "./locking.js";
import { html, say, usePhrases } from "./markup.js";
import { pageFor, placeInBook } from "./pages.js";
import { resultsFor } from "./results.js";
import { briefStatus, keptStatus } from "./status.js";
import { forgetAll, readState } from "./store.js";
import { remove, sendAcknowledgements, stop, synchronise } from "./sync.js";

const MINUTE = 60_000;
const PATIENCE = 4000;
const shell = document.getElementById("offline-page"); // there only when the worker answered in the server's place
const painted = new WeakMap();
const storing = new Set(); // the books that this page is fetching, by key
const unsent = Object.assign(document.createElement("p"), { className: "notice" });
unsent.setAttribute("role", "status");
let state, shownAs, mayLeave, isWaiting;

export async function start(person) {
  const found = await readState();
  if (person && found?.person && found.person !== person) await forgetCopyOf(found);
  await refresh();
  document.addEventListener("submit", guardSignOut, true);
  document.addEventListener("click", act);
  document.addEventListener("submit", acknowledge);
  for (const button of document.querySelectorAll("[data-do=keep]")) button.disabled = false;
  if (shell && location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  if (shell && location.pathname === "/search/") {
    document.querySelector(".search-box input").value = new URLSearchParams(location.search).get("q") ?? "";
  }
  const isKeeping = Object.keys({ ...state.books, ...state.begun }).length > 0;
  if (!shell && isKeeping) navigator.serviceWorker.register("/sw.js").catch(() => {}); // for its newest version

  setInterval(refresh, MINUTE / 6);
  setInterval(() => catchUp(shell ? MINUTE : 5 * MINUTE), MINUTE);
  addEventListener("online", () => catchUp(0));
  addEventListener("pageshow", (event) => event.persisted && refresh());
  document.addEventListener("visibilitychange", () => document.hidden || refresh().then(() => catchUp(MINUTE)));
  await catchUp(shell || document.querySelector("[data-keep]") || location.pathname === "/briefings/" ? 0 : MINUTE);
}

async function forgetCopyOf({ person, acknowledged, phrases }) {
  await forgetAll();
  if (!acknowledged.length) return;
  usePhrases(phrases);
  const words = say("othersUnsent", { person, count: acknowledged.length });
  document.querySelector("main").insertAdjacentHTML("afterbegin", html`<p class="notice warning" role="alert">${words}</p>`);
}

// Signing out clears the device. What waits is sent first, and is given up only knowingly.
async function guardSignOut(event) {
  const form = event.target;
  if (!form.getAttribute("action")?.endsWith("/logout/") || !state.acknowledged?.length || mayLeave) return;
  event.preventDefault();
  event.stopPropagation();
  const sending = sendAcknowledgements(form.elements.csrfmiddlewaretoken.value).catch(() => {});
  await Promise.race([sending, new Promise((giveUp) => setTimeout(giveUp, PATIENCE))]);
  await refresh();
  const count = state.acknowledged?.length;
  if (count && !confirm(`${say("unsent", { count })} ${say("signOutAnyway")}`)) return;
  mayLeave = true;
  form.querySelector("button").click(); // so that other guards have their turn
  mayLeave = false;
}

// It waits its turn: the attempt under way may have begun before the signal came back.
async function catchUp(olderThan) {
  if (await isBusy()) {
    if (isWaiting) return;
    isWaiting = true;
    await exclusively(refresh).finally(() => (isWaiting = false));
  }
  const isInOtherWords = (book) => !shell && book.saidIn !== document.documentElement.lang;
  const isDue = (book) =>
    state.acknowledged?.length || isInOtherWords(book) || Math.abs(Date.now() - book.checkedAt) >= olderThan;
  const due = [...Object.values(state.books).filter(isDue), ...Object.values(state.begun ?? {}).filter((one) => one.isAsked)];
  for (const code of new Set(due.map((book) => book.code))) {
    await (state.begun?.[code.toLowerCase()]?.isAsked ? store(code) : synchronise(code));
  }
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
  showUnsent();
  reloadIfOvertaken();
}

// A page from the server knows nothing of what waits here, and would seem to ask for the same briefing again.
function showUnsent() {
  const count = state.acknowledged?.length;
  if (count) {
    unsent.textContent = say("toUpload", { count });
    if (!unsent.isConnected) document.querySelector("main").prepend(unsent);
  } else if (unsent.isConnected) {
    unsent.remove();
    if (location.pathname === "/briefings/") location.reload();
  }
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
    above = Math.min(Number(heading.tagName[1]), above + 1);
    heading.setAttribute("aria-level", above);
  }
}

function showCard(card) {
  const key = card.dataset.keep.toLowerCase();
  const [book, begun] = [state.books[key], state.begun?.[key]];
  const isAsKept = book && (card.dataset.roles ?? book.wanted.roles) === book.wanted.roles;
  paint(card.querySelector("[data-kept]"), book && ("brief" in card.dataset ? briefStatus : keptStatus)(book));
  card.querySelector("[data-offer]").hidden = Boolean(isAsKept) || storing.has(key);
  card.querySelector("[data-storing]").hidden = !storing.has(key);
  card.querySelector("[data-failed]").hidden = !(begun?.isAsked || "hasFailed" in card.dataset) || storing.has(key);
  for (const why of card.querySelectorAll("[data-why]")) {
    why.hidden = (why.dataset.why === "signIn") !== Boolean(begun?.needsSignIn);
  }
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
  button.disabled = true;
  delete card.dataset.hasFailed;
  if (button.dataset.do === "stop") await stop(code);
  else if (button.dataset.do === "remove") {
    const count = Object.keys(state.books).length === 1 && state.acknowledged?.length; // they go with the last book
    const warning = count ? `${say("unsent", { count })} ` : "";
    if (confirm(warning + say("sure", state.books[code.toLowerCase()]))) await remove(code);
  } else if (button.dataset.do === "keep") {
    if (!(await store(code, { roles, mine: mine !== undefined }).catch(() => false))) card.dataset.hasFailed = "";
  } else if (!(await store(code).catch(() => false))) button.textContent = say("noConnection");
  button.disabled = false;
  await refresh();
}

async function store(code, wanted) {
  const key = code.toLowerCase();
  const cards = shell ? [] : [...document.querySelectorAll("[data-keep]")].filter((card) => card.dataset.keep === code);
  const progress = (share) => {
    for (const card of cards) {
      card.querySelector("progress").value = share;
      card.querySelector("[data-percent]").textContent = `${Math.floor(100 * share)} %`;
    }
  };
  storing.add(key);
  progress(0);
  cards.forEach(showCard);
  try {
    if (wanted) {
      await navigator.serviceWorker.register("/sw.js");
      await navigator.serviceWorker.ready;
      navigator.storage?.persist?.();
    }
    const isStored = await synchronise(code, wanted, progress);
    for (const card of isStored ? cards : []) delete card.dataset.hasFailed;
    return isStored;
  } finally {
    storing.delete(key);
  }
}

// A page from the server may be read on into a tunnel, so the server is asked first whether it is still there.
async function acknowledge(event) {
  const form = event.target;
  if (!form.matches("[data-briefing]") || !Object.keys(state.books).length) return;
  event.preventDefault();
  form.querySelector("button").disabled = true;
  if (!shell && (await request("/health", PATIENCE).catch(() => false))) return form.submit();
  await acknowledgeLater(form);
  location.assign(shell ? location.pathname : "/briefings/");
}
