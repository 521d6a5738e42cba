// What the device holds: files under addresses that never change their meaning, and one record that lists them.
// The record is written after its files, so nothing is ever half there.
import { exclusively } from "./locking.js";

const CACHE = "lineside";
const STATE = "/offline/state";
const ACKNOWLEDGED = "/offline/acknowledged/"; // each is a file of its own, so that it never waits for a synchronisation

export const stored = (url) => caches.match(url, { cacheName: CACHE, ignoreVary: true });
export const forgetAll = () => caches.delete(CACHE);

export async function readState() {
  const state = await (await stored(STATE))?.json();
  if (!state) return undefined;
  const every = await (await caches.open(CACHE)).keys();
  if (!every.length) return void (await forgetAll()); // a sign-out came between, and opening has made it anew
  const files = every.filter(({ url }) => url.includes(ACKNOWLEDGED));
  const acknowledged = await Promise.all(files.map(async (file) => (await stored(file))?.json()));
  return { ...state, acknowledged: acknowledged.filter(Boolean) };
}

export async function keepAcknowledgement(made) {
  await (await caches.open(CACHE)).put(ACKNOWLEDGED + made.sheet, new Response(JSON.stringify(made)));
}

export const dropAcknowledgement = (made, cache) => cache.delete(ACKNOWLEDGED + made.sheet);

// One tab at a time. A sign-out meanwhile deletes the cache, and what `work` then writes to it is lost with it.
export function changing(work) {
  return exclusively(async (checkTurn) => {
    const cache = await caches.open(CACHE);
    const state = (await readState()) ?? { books: {} };
    const save = async () => {
      checkTurn();
      await cache.put(STATE, new Response(JSON.stringify({ ...state, acknowledged: undefined })));
    };
    try {
      return await work(state, cache, save);
    } finally {
      checkTurn();
      if (!Object.keys({ ...state.books, ...state.begun }).length) await forgetAll();
    }
  });
}

export async function dropUnlisted(state, cache) {
  const forms = [...(state.forms?.list ?? []), ...(state.forms?.pages ?? [])];
  const listed = [STATE, ...(state.shell?.files ?? []), ...forms.map((form) => form.stored)];
  for (const book of [...Object.values(state.books), ...Object.values(state.begun ?? {})]) listed.push(...book.files);
  const wanted = new Set(listed.map((url) => new URL(url, location.origin).href));
  for (const request of await cache.keys()) {
    if (!wanted.has(request.url) && !request.url.includes(ACKNOWLEDGED)) await cache.delete(request);
  }
}
