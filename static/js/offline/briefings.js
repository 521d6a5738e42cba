// The briefings and late notices on the device, and acknowledgements that wait for a connection.
import { html, say, trusted } from "./markup.js";
import { timeIn, warningsAbout } from "./reading.js";
import { keepAcknowledgement, stored } from "./store.js";

const BRIEFING_PAGE = /^\/books\/([^/]+)\/briefing$/;
const waitingIn = (state) => state.acknowledged ?? [];
const newestFirst = (state) => Object.values(state.books).sort((a, b) => b.synchronisedAt - a.synchronisedAt);
const unread = (state, briefing) =>
  briefing.sheets.filter((sheet) => !waitingIn(state).some((one) => one.sheet === sheet.digest));

// Two kept books may both bring the briefing of a third that supplements them.
function briefingsIn(state) {
  const every = newestFirst(state).flatMap((book) => (book.briefings ?? []).map((one) => ({ ...one, book })));
  return every.filter((one, at) => every.findIndex((other) => other.code === one.code) === at);
}

export function acknowledgeLater(form) {
  const made = { code: form.dataset.briefing, sheet: form.dataset.sheet, shown: form.elements.shown.value };
  return keepAcknowledgement({ ...made, at: Date.now() });
}

export function owedBriefings(state) {
  const owed = briefingsIn(state).filter((one) => unread(state, one).length);
  const count = waitingIn(state).length;
  return html`${count > 0 && html`<p class="notice" role="status">${say("toUpload", { count })}</p>`}
    ${owed.map(
      (one) => html`<section class="card"><p class="eyebrow">${say("toAcknowledge")}</p><h2>${one.title}</h2>
        <p><a class="button primary" href="${one.url}">${say("whatChanges")}<span class="unseen">: ${one.code}</span></a></p></section>`,
    )}`;
}

export function briefingList(state) {
  const isClear = !briefingsIn(state).some((one) => unread(state, one).length);
  const isKnown = Object.values(state.books).every((book) => book.briefings);
  const empty = html`<p class="empty">${say(isKnown ? "nothingOwed" : "notKept")}</p>`;
  return html`${owedBriefings(state)}${isClear && empty}${freshness(state)}`;
}

// Nothing, if the address is not that of a briefing.
export async function briefingPage(state) {
  const code = BRIEFING_PAGE.exec(location.pathname)?.[1].toLowerCase();
  if (!code) return undefined;
  const briefing = briefingsIn(state).find((one) => one.code.toLowerCase() === code);
  const [sheet, ...more] = briefing ? unread(state, briefing) : [];
  if (!sheet) return { goTo: "/briefings/" };
  if (!briefing.book.files.includes(sheet.url)) return undefined; // release 1.0's script lists it without fetching it
  const body = html`<p class="eyebrow">${briefing.title} ${briefing.caution}</p><h1>${say("whatChanges")}</h1>
    ${freshness(state, [briefing.book])}${trusted((await (await stored(sheet.url)).json()).html)}
    ${more.length > 0 && html`<p class="hint">${say("moreSheets", { count: more.length })}</p>`}`;
  return { title: say("whatChanges"), body };
}

export const noticesOf = (book) => (book.notices ?? []).filter((notice) => Date.now() < notice.endsAt);

export function noticeCards(state, isMine) {
  const notices = Object.values(state.books).flatMap(noticesOf);
  const cards = notices
    .filter((notice, index) => notices.findIndex((one) => one.id === notice.id) === index) // translations share them
    .filter((notice) => notice.isMine === isMine)
    .map((notice) => {
      const [tone, phase] = notice.startsAt <= Date.now() ? ["success", "in_force"] : ["plain", "future"];
      return trusted(notice.html.replace("</a>", () => `</a> ${html`<span class="badge ${tone}">${say(phase)}</span>`}`));
    });
  return cards.length > 0 && html`<h2>${say(isMine ? "noticesForYou" : "noticesForOthers")}</h2>${cards}`;
}

export function noticeList(state) {
  const isKnown = Object.values(state.books).every((book) => book.notices);
  const none = html`<p class="empty">${say(isKnown ? "noNotices" : "notKept")}</p>`;
  return html`${freshness(state)}${noticeCards(state, true) || none}${noticeCards(state, false)}`;
}

// What was published since the last synchronisation cannot be here, so each of these pages says when that was.
function freshness(state, books = Object.values(state.books)) {
  return books.map(
    (book) => html`<p class="hint">${book.code}: ${say("asOf", { when: timeIn(book, book.synchronisedAt) })}</p>
      ${warningsAbout(book).map((warning) => html`<p class="notice warning">${say(...warning)}</p>`)}`,
  );
}
