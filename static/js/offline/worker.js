// Answers from the device when the server does not. The pages themselves decide what to show (pages.js).
const CACHE = "lineside";
const PATIENCE = 4000;
const PATIENCE_AFTER_FAILURE = 800;
const STORED_FILE = /^\/offline\/files\/|^\/books\/[^/]+\/images\//;
let failedAt = 0;

const stored = (url) => caches.match(url, { cacheName: CACHE, ignoreVary: true });
const storedState = async () => (await stored("/offline/state"))?.json();

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (url.origin !== location.origin) return;
  if (request.method === "POST" && url.pathname.endsWith("/logout/")) event.respondWith(signOut(request));
  else if (request.method !== "GET") return;
  else if (STORED_FILE.test(url.pathname)) event.respondWith(stored(url).then((file) => file ?? fetch(request)));
  else if (request.mode === "navigate") event.respondWith(navigate(request, url));
});

async function signOut(request) {
  await caches.delete(CACHE); // first, so that it is gone even if the server is out of reach
  return fetch(request);
}

async function navigate(request, url) {
  const state = await storedState().catch(() => null);
  if (!state?.shell) return fetch(request);
  const isAsked = (one) => [one.page, one.url].includes(url.pathname) && !url.searchParams.has("on");
  const form =
    state.forms?.list.filter((one) => isAsked(one) && one.starts <= Date.now()).pop() ??
    state.forms?.pages?.filter((one) => new RegExp(one.match).test(url.pathname) && one.starts <= Date.now()).pop();
  const isKept = form || isShownOffline(state, url);
  let response;
  try {
    // A page that is not kept may be slow for good reasons, and there is nothing better to show.
    response = await (isKept ? promptly(request) : fetch(request));
    if (response.status < (isKept ? 500 : 502)) {
      failedAt = 0;
      return response;
    }
  } catch {
    // No answer: fall through to the stored copy.
  }
  failedAt = Date.now();
  const blank = form && (await stored(form.stored));
  const headers = { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": state.policy };
  return blank || new Response(state.shell.html, { headers });
}

function isShownOffline(state, { pathname }) {
  if (["/", "/books/", "/offline/", "/search/", "/forms/", "/briefings/", "/late-notices/"].includes(pathname)) return true;
  const beside = Object.values(state.books).flatMap((book) => [...(book.briefings ?? []), ...(book.notices ?? [])]);
  if (beside.some((one) => one.url === pathname)) return true;
  return /^\/books\/([^/]+)\/?($|procedures\/|(rules|chapters)\/.)/.exec(pathname)?.[1].toLowerCase() in state.books;
}

// In a cutting a connection often neither answers nor fails, or stops halfway through the page.
function promptly(request) {
  const patience = Date.now() - failedAt < 60_000 ? PATIENCE_AFTER_FAILURE : PATIENCE;
  const whole = fetch(request).then(async (response) => {
    await response.clone().arrayBuffer();
    return response;
  });
  return Promise.race([whole, new Promise((_, giveUp) => setTimeout(giveUp, patience))]);
}
