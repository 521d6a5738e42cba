// Uploads waiting copies whenever it can, and stands between them and a sign-out, which clears the device.
import { keepForms } from "./keeping.js";
import { showCopies } from "./listing.js";
import { allWaiting, forgetUploaded, keep, uploaded, waiting } from "./store.js";
import { fetchLatest, uploadAll, whoIsSignedIn } from "./uploading.js";
import { takeOver } from "./writing.js";

const RETRY = 20_000;
const REFRESH = 15 * 60_000;
let page, notice;

export function start(dataset) {
  page = dataset;
  const form = document.querySelector("[data-copy-of]");
  const isListed = !form && Boolean(document.querySelector("[data-copies]"));
  if (form) takeOver(form, page.person);
  document.addEventListener("submit", guardSignOut);
  addEventListener("online", () => catchUp(0));
  addEventListener("online", () => keepForms(page.person, 0));
  addEventListener("storage", () => showCopies(page.person));
  setInterval(() => catchUp(REFRESH), RETRY);
  showCopies(page.person);
  catchUp(isListed ? 0 : REFRESH);
  keepForms(page.person, isListed || form ? 0 : REFRESH);
}

async function catchUp(olderThan) {
  const person = page.person || (allWaiting().length && (await whoIsSignedIn())); // the offline shell names nobody
  if (!person) return;
  await uploadAll(person);
  const { fetchedAt, saidIn } = uploaded(person);
  const isInOtherWords = page.person && saidIn !== document.documentElement.lang;
  if (isInOtherWords || Math.abs(Date.now() - fetchedAt) >= olderThan) await fetchLatest(person);
  showCopies(person);
  const count = waiting(person).length;
  if (!count) notice?.remove();
  else if (!notice?.isConnected && !document.querySelector("[data-copies]")) tell(`${page.waiting} ${count}.`, "warning");
}

function tell(words, tone) {
  notice?.remove();
  notice = Object.assign(document.createElement("p"), { className: `notice ${tone}` });
  notice.setAttribute("role", tone === "error" ? "alert" : "status");
  notice.append(`${words} `, Object.assign(document.createElement("a"), { href: "/forms/copies/", textContent: page.show }));
  document.querySelector("main").prepend(notice);
}

async function guardSignOut(event) {
  const form = event.target;
  if (!form.getAttribute("action")?.endsWith("/logout/")) return;
  if (!allWaiting().length) return forgetUploaded(); // now, in case the server is out of reach
  event.preventDefault();
  await uploadAll(page.person);
  if (waiting(page.person).length) return tell(page.stay, "error");
  forgetUploaded();
  const others = allWaiting();
  if (!others.length) return form.submit();
  // Someone whose session ran out left these. They are put back, and show again only when that person signs in.
  await fetch(form.action, { method: "POST", body: new FormData(form), redirect: "manual" }).catch(() => {});
  others.forEach(keep);
  location.assign("/");
}
