// What the device holds: files under addresses that never change their meaning, and one record that lists them.
// The record is written after its files, so nothing is ever half there.
const CACHE = "lineside";
const STATE = "/offline/state";

export const stored = (url) => caches.match(url, { cacheName: CACHE, ignoreVary: true });
export const readState = async () => (await stored(STATE))?.json();
export const forgetAll = () => caches.delete(CACHE);

// One tab at a time. A sign-out meanwhile deletes the cache, and what `work` then writes to it is lost with it.
export function changing(work) {
  return navigator.locks.request(CACHE, async () => {
    const cache = await caches.open(CACHE);
    const state = (await readState()) ?? { books: {} };
    const save = () => cache.put(STATE, new Response(JSON.stringify(state)));
    try {
      return await work(state, cache, save);
    } finally {
      if (!Object.keys(state.books).length) await forgetAll();
    }
  });
}

export async function dropUnlisted(state, cache) {
  const listed = [STATE, ...(state.shell?.files ?? []), ...(state.forms?.list.map((form) => form.stored) ?? [])];
  for (const book of Object.values(state.books)) listed.push(...book.files, ...(book.fetching ?? []));
  const wanted = new Set(listed.map((url) => new URL(url, location.origin).href));
  for (const request of await cache.keys()) if (!wanted.has(request.url)) await cache.delete(request);
}
