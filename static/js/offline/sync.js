// Brings the device up to what the server has published, and the server up to what was acknowledged on the device.
import { request } from "./fetching.js";
import { changing, dropAcknowledgement, dropUnlisted } from "./store.js";

const PLAN_PATIENCE = 20_000;
const FILE_PATIENCE = 90_000;
const BOOK_SHARE = 0.7; // of the progress bar; the forms have the rest

// Returns whether the book is now complete and current. `wanted` is {roles, mine}; without it, as it was kept.
// What it fetched before a failure stays, and is noted in `state.begun`, so that the next try goes on from there.
export function synchronise(code, wanted, progress = () => {}) {
  return changing(async (state, cache, save) => {
    const key = code.toLowerCase();
    state.begun ??= {};
    const isAsked = Boolean(wanted ?? state.begun[key]?.isAsked);
    wanted ??= (state.begun[key] ?? state.books[key])?.wanted;
    if (!wanted) return false;
    const begun = (state.begun[key] = { files: [], ...state.begun[key], code, wanted, isAsked, needsSignIn: false });
    const fetchOnce = async (url, from = url) => {
      if (!begun.files.includes(url)) begun.files.push(url);
      if (!(await cache.match(url, { ignoreVary: true }))) await cache.put(url, await request(from, FILE_PATIENCE));
    };
    let plan;
    try {
      await save();
      plan = await fetchPlan(code, wanted, state.person);
      if (state.person && plan.person && plan.person !== state.person) {
        for (const made of state.acknowledged ?? []) await dropAcknowledgement(made, cache);
        Object.assign(state, { books: {}, acknowledged: [], forms: undefined, begun: { [key]: begun } });
      }
      if (plan.person && (await upload(state, plan.csrf, cache, save))) plan = await fetchPlan(code, wanted, state.person);
      if (plan.book.isRetired) return forget(state, key);
      if (state.books[key]) heed(state.books[key], plan.book);
      // A stranger is sent less of a public book than its owner may read.
      if (state.person && !plan.person) throw Object.assign(new Error("The sign-in has run out."), { needsSignIn: true });
      state.person = plan.person;
      if (state.books[key] && !isAsked) takeInstructions(state.books[key], plan.book);
      await save();
      const files = await fetchFiles(plan, cache, fetchOnce, (share) => progress(share * BOOK_SHARE));
      const clockError = plan.receivedAt - Date.parse(plan.now);
      const times = { synchronisedAt: Date.parse(plan.now), checkedAt: Date.now(), clockError };
      const isFirst = !state.books[key];
      state.books[key] = { ...plan.book, wanted: plan.wanted, files, ...times };
      Object.assign(state, { shell: plan.shell, phrases: plan.phrases, policy: plan.policy });
      Object.assign(begun, { isAsked: false, wanted: plan.wanted, files: begun.files.filter(isOfAForm) });
      if (!isFirst) await save(); // a new edition does not wait for the forms, but "kept" first shows only with them
      await fetchForms(state, fetchOnce, (share) => progress(BOOK_SHARE + share * (1 - BOOK_SHARE))).then(
        () => delete state.begun[key],
        () => (state.books[key].trouble = "noForms"),
      );
      return true;
    } catch (error) {
      if (!plan && error.isGone) return forget(state, key);
      begun.needsSignIn = Boolean(error.needsSignIn);
      if (state.books[key] && error.needsSignIn) state.books[key].trouble = "signIn";
      return false;
    } finally {
      await save();
      await dropUnlisted(state, cache);
    }
  });
}

export function sendAcknowledgements(csrf) {
  return changing((state, cache, save) => upload(state, csrf, cache, save));
}

export function remove(code) {
  return changing(async (state, cache, save) => {
    forget(state, code.toLowerCase());
    await save();
    await dropUnlisted(state, cache);
  });
}

// Gives up a keeping that has not finished. A copy from before stays.
export function stop(code) {
  return changing(async (state, cache, save) => {
    delete state.begun?.[code.toLowerCase()];
    await save();
    await dropUnlisted(state, cache);
  });
}

const isOfAForm = (url) => url.startsWith("/offline/forms/");

function forget(state, key) {
  delete state.books[key];
  delete state.begun?.[key];
  return false;
}

async function fetchPlan(code, { roles, mine }, owner) {
  const query = `roles=${roles}${mine ? "&mine" : ""}${owner ? "&person" : ""}`;
  const response = await request(`/offline/books/${code}/plan?${query}`, PLAN_PATIENCE);
  const policy = response.headers.get("Content-Security-Policy") ?? "";
  return { ...(await response.json()), policy, receivedAt: Date.now() };
}

// Returns whether the server took any. One that it refuses is dropped, and the next plan asks for that briefing again.
// Any other failure leaves it waiting, and does not keep the rules from being brought up to date.
async function upload(state, csrf, cache, save) {
  const waiting = state.acknowledged ?? [];
  for (const one of waiting) {
    const body = new URLSearchParams({ shown: one.shown, device_at: new Date(one.at).toISOString() });
    const post = { method: "POST", body, headers: { "X-CSRFToken": csrf } };
    try {
      await request(`/offline/books/${one.code}/acknowledgement`, FILE_PATIENCE, post);
      for (const briefing of Object.values(state.books).flatMap((book) => book.briefings ?? [])) {
        briefing.sheets = briefing.sheets.filter((sheet) => sheet.digest !== one.sheet);
      }
    } catch (error) {
      if (!error.isRefused && !error.isGone) break;
    }
    state.acknowledged = state.acknowledged.filter((other) => other !== one);
    await save();
    await dropAcknowledgement(one, cache);
  }
  return waiting.length > (state.acknowledged ?? []).length;
}

// What the plan says holds at once, even if its files never arrive: a withdrawn edition goes, and a new one's date
// is known, so that the old copy is not taken for current.
function heed(book, planned) {
  const still = book.editions.filter((edition) => planned.published.includes(edition.stamp));
  const unseen = planned.editions.filter((edition) => !still.some((held) => held.stamp === edition.stamp));
  book.editions = [...still, ...unseen.map(({ label, validFrom, stamp }) => ({ label, validFrom, stamp }))];
  book.editions.sort((a, b) => planned.published.indexOf(a.stamp) - planned.published.indexOf(b.stamp));
  book.retiredFrom = planned.retiredFrom;
  const wanted = planned.editions.flatMap((edition) => edition.parts ?? []);
  if (wanted.some((url) => !book.files.includes(url))) book.trouble = "incomplete";
}

// Late notices and local instructions come whole in the plan, and must not wait for a large file on a slow link.
function takeInstructions(book, planned) {
  book.notices = planned.notices;
  for (const held of book.editions.filter((edition) => edition.parts)) {
    const fresh = planned.editions.find((edition) => edition.stamp === held.stamp);
    const { instructions, elsewhere, stems } = fresh?.parts ? fresh : held;
    Object.assign(held, { instructions, elsewhere, stems });
  }
}

async function fetchFiles({ book, shell }, cache, fetchOnce, progress) {
  const editions = book.editions.filter((edition) => edition.parts);
  const sheets = book.briefings.flatMap((briefing) => briefing.sheets.map((sheet) => sheet.url));
  const parts = [...editions.flatMap((edition) => edition.parts), ...sheets];
  const beside = [...editions.flatMap((edition) => [...edition.instructions, ...edition.elsewhere]), ...book.notices];
  const images = new Set(beside.flatMap((one) => one.images));
  let done = 0;
  const counted = async (url) => {
    await fetchOnce(url);
    progress(++done / (shell.files.length + parts.length + images.size));
  };
  const failed = (await Promise.allSettled(shell.files.map(counted))).find((one) => one.status === "rejected");
  if (failed) throw failed.reason;
  for (const url of parts) {
    await counted(url);
    for (const image of await imagesOf(url, cache)) images.add(image);
  }
  for (const url of images) await counted(url).catch(unlessGone);
  return [...parts, ...images];
}

async function imagesOf(url, cache) {
  try {
    const part = await (await cache.match(url, { ignoreVary: true })).json();
    return part.images ?? part.rules.flatMap((rule) => rule.images ?? []);
  } catch (error) {
    await cache.delete(url, { ignoreVary: true }); // something on the way answered in the server's place
    throw error;
  }
}

// A rule may name a picture that the book never had. It is missing online too.
function unlessGone(error) {
  if (!error.isGone) throw error;
}

async function fetchForms(state, fetchOnce, progress) {
  const { forms, pages = [] } = await (await request("/forms/offline.json", PLAN_PATIENCE)).json();
  const placed = (one) => ({ ...one, stored: `/offline/forms/${one.stamp}` });
  const kept = { list: forms.map(placed), pages: pages.map(placed) };
  const every = [...kept.pages, ...kept.list];
  for (const [done, one] of every.entries()) {
    await fetchOnce(one.stored, one.url + (one.query ?? ""));
    progress((done + 1) / every.length);
  }
  state.forms = kept;
}
