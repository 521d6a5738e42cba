// Brings the device up to what the server has published.
import { changing, dropUnlisted } from "./store.js";

const PLAN_PATIENCE = 20_000;
const FILE_PATIENCE = 90_000;

class Declined extends Error {
  constructor(response) {
    super(`${response.url}: ${response.status}`);
    this.needsSignIn = response.type === "opaqueredirect";
    this.isGone = response.status === 404 && response.headers.has("Content-Security-Policy"); // not a proxy's 404
  }
}

async function get(url, patience) {
  const response = await fetch(url, { redirect: "manual", cache: "no-store", signal: AbortSignal.timeout(patience) });
  if (response.status !== 200) throw new Declined(response);
  return response;
}

// Returns whether the book is now complete and current. `wanted` is {roles, mine}; without it, as it was kept.
export function synchronise(code, wanted, progress = () => {}) {
  return changing(async (state, cache, save) => {
    const key = code.toLowerCase();
    if (!wanted && !state.books[key]) return false;
    let plan;
    try {
      plan = await fetchPlan(code, wanted ?? state.books[key].wanted);
      if (state.person && plan.person && plan.person !== state.person) state.books = {};
      if (state.books[key]) {
        heed(state.books[key], plan.book);
        await save();
      }
      const files = await fetchFiles(plan, cache, progress);
      const clockError = plan.receivedAt - Date.parse(plan.now);
      const kept = {
        wanted: plan.wanted,
        files,
        synchronisedAt: Date.parse(plan.now),
        checkedAt: Date.now(),
        clockError,
      };
      const isFirst = !state.books[key];
      state.books[key] = { ...plan.book, ...kept };
      Object.assign(state, {
        person: plan.person || state.person,
        shell: plan.shell,
        phrases: plan.phrases,
        policy: plan.policy,
      });
      if (!isFirst) await save(); // a new edition does not wait for the forms, but "kept" first shows only with them
      await fetchForms(state, cache).catch(() => (state.books[key].trouble = "noForms"));
      return true;
    } catch (error) {
      if (!plan && error.isGone) delete state.books[key];
      else if (state.books[key] && error.needsSignIn) state.books[key].trouble = "signIn";
      return false;
    } finally {
      await save();
      await dropUnlisted(state, cache);
    }
  });
}

export function remove(code) {
  return changing(async (state, cache, save) => {
    delete state.books[code.toLowerCase()];
    await save();
    await dropUnlisted(state, cache);
  });
}

async function fetchPlan(code, { roles, mine }) {
  const response = await get(`/offline/books/${code}/plan?roles=${roles}${mine ? "&mine" : ""}`, PLAN_PATIENCE);
  const policy = response.headers.get("Content-Security-Policy") ?? "";
  return { ...(await response.json()), policy, receivedAt: Date.now() };
}

// What the plan says holds at once, even if its files never arrive: a withdrawn edition goes, and a new one's date
// is known, so that the old copy is not taken for current.
function heed(book, planned) {
  const still = book.editions.filter((edition) => planned.published.includes(edition.stamp));
  const unseen = planned.editions.filter((edition) => !still.some((held) => held.stamp === edition.stamp));
  book.editions = [...still, ...unseen.map(({ label, validFrom, stamp }) => ({ label, validFrom, stamp }))];
  book.editions.sort((a, b) => planned.published.indexOf(a.stamp) - planned.published.indexOf(b.stamp));
  book.fetching = planned.editions.flatMap((edition) => edition.parts ?? []);
  if (book.fetching.some((url) => !book.files.includes(url))) book.trouble = "incomplete";
}

async function fetchFiles({ book, shell }, cache, progress) {
  const editions = book.editions.filter((edition) => edition.parts);
  const parts = editions.flatMap((edition) => edition.parts);
  const images = new Set(editions.flatMap((edition) => edition.instructions.flatMap((one) => one.images)));
  let done = 0;
  const fetchOnce = async (url) => {
    if (!(await cache.match(url, { ignoreVary: true }))) await cache.put(url, await get(url, FILE_PATIENCE));
    progress(++done / (shell.files.length + parts.length + images.size));
  };
  await Promise.all(shell.files.map(fetchOnce));
  for (const url of parts) {
    await fetchOnce(url);
    for (const image of await imagesOf(url, cache)) images.add(image);
  }
  for (const url of images) await fetchOnce(url).catch(unlessGone);
  return [...parts, ...images];
}

async function imagesOf(part, cache) {
  try {
    return (await (await cache.match(part, { ignoreVary: true })).json()).rules.flatMap((rule) => rule.images ?? []);
  } catch (error) {
    await cache.delete(part, { ignoreVary: true }); // something on the way answered in the server's place
    throw error;
  }
}

// A rule may name a picture that the book never had. It is missing online too.
function unlessGone(error) {
  if (!error.isGone) throw error;
}

async function fetchForms(state, cache) {
  const { forms } = await (await get("/forms/offline.json", PLAN_PATIENCE)).json();
  const list = forms.map((form) => ({
    ...form,
    stored: `/offline/forms/${form.stamp}`,
  }));
  for (const form of list) {
    if (!(await cache.match(form.stored, { ignoreVary: true })))
      await cache.put(form.stored, await get(form.url + form.query, FILE_PATIENCE));
  }
  state.forms = { list };
}
