// Stores the pages for copies on a device that keeps no book. Where one is kept, they come and are renewed with it.
import { request } from "../offline/fetching.js";
import { exclusively } from "../offline/locking.js";
import { dropUnlisted, forgetAll, readState, stored } from "../offline/store.js";

const CACHE = "lineside";
const PATIENCE = 20_000;
const panel = document.querySelector("[data-readiness]");

function show(readiness) {
  for (const line of panel?.children ?? []) line.hidden = line.dataset.when !== readiness;
}

async function isReady(person) {
  const state = await readState();
  const pages = state?.person === person ? (state.forms?.pages ?? []) : [];
  const files = [...pages.map((one) => one.stored), ...(state?.shell?.files ?? [])];
  return pages.length > 0 && (await Promise.all(files.map(stored))).every(Boolean);
}

// A page about copies begins the keeping. Any other only renews it.
export async function keepForms(person, olderThan) {
  if (!person) return;
  if (!navigator.serviceWorker || !window.caches) return show("unable");
  try {
    show((await isReady(person)) ? "ready" : "storing");
    // Asked before taking the lock too, since a book's synchronisation waits while that is held.
    if (await isDue(person, olderThan)) {
      const work = async (checkTurn) => (await isDue(person, olderThan)) && store(person, checkTurn);
      await exclusively(work).catch(() => {}); // what was stored before stays
    }
    show((await isReady(person)) ? "ready" : "failed");
  } catch {
    show("unable");
  }
}

async function isDue(person, olderThan) {
  const state = await readState();
  if (state?.person && state.person !== person) return Boolean(panel);
  if (Object.keys({ ...state?.books, ...state?.begun }).length) return false;
  if (state?.forms && state.forms.saidIn !== document.documentElement.lang) return true;
  return Boolean(panel) || Math.abs(Date.now() - state?.forms?.checkedAt) >= olderThan;
}

async function store(person, checkTurn) {
  const owner = (await readState())?.person;
  if (owner && owner !== person) await forgetAll();
  const cache = await caches.open(CACHE);
  const response = await request("/forms/offline.json?frame", PATIENCE);
  const { shell, phrases, ...listed } = await response.json();
  if (listed.person !== person) return;
  const pages = listed.pages.map((one) => ({ ...one, stored: `/offline/forms/${one.stamp}` }));
  for (const [url, from] of [...shell.files.map((url) => [url, url]), ...pages.map((one) => [one.stored, one.url])]) {
    if (!(await stored(url))) await cache.put(url, await request(from, PATIENCE));
  }
  await navigator.serviceWorker.register("/sw.js");
  await navigator.serviceWorker.ready;
  const policy = response.headers.get("Content-Security-Policy") ?? "";
  const forms = { list: [], pages, checkedAt: Date.now(), saidIn: listed.saidIn };
  const state = { books: {}, person, shell, phrases, policy, forms };
  checkTurn();
  await cache.put("/offline/state", new Response(JSON.stringify(state)));
  await dropUnlisted(state, cache);
}
