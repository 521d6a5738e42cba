// How a kept book says which edition it shows, and how fresh it is.
import { html, say } from "./markup.js";
import { readingOf, timeIn, warningsAbout } from "./reading.js";

const TONES = { in_force: "success", future: "warning", past: "error" };

export const badge = ({ standing }) => html`<span class="badge ${TONES[standing]}">${say(standing)}</span>`;

export function editionLine(reading) {
  const { label, validFrom, roles } = reading.edition;
  return html`${say("edition", { label, day: validFrom })} · ${roles.join(", ") || say("allRoles")} ${badge(reading)}`;
}

export function comingLinks({ book, coming }) {
  return coming.map(
    ({ label, validFrom }) =>
      html`<p><a href="${book.url}?edition=${encodeURIComponent(label)}">${say("coming", { label, day: validFrom })}</a></p>`,
  );
}

export function banners(reading) {
  const { book, today } = reading;
  const warnings = warningsAbout(book).map((warning) => html`<p><strong>${say(...warning)}</strong></p>`);
  const isElsewhen = reading.edition && reading.pin;
  const validity = reading.standing === "in_force" ? say("otherDay", reading) : `${say(reading.standing)}.`;
  return html`<aside class="banner ${warnings.length ? "error" : "plain"}" aria-label="${say("device")}">
      ${book.caution && html`<p>${book.caution}</p>`}
      <p>${say("offline", { day: today, when: timeIn(book, book.synchronisedAt) })}</p>${warnings}</aside>
    ${
      isElsewhen &&
      html`<aside class="banner warning not-in-force" aria-label="${say("validity")}"><strong>${validity}</strong>
      <a href="${location.pathname}">${say("today")}</a></aside>`
    }`;
}

const warningsOf = (book) =>
  warningsAbout(book).map(([name, values]) => {
    const words = say(name, values);
    const link = html`<a href="/accounts/login/?next=/offline/">${words}</a>`;
    return html`<p class="notice warning">${name === "signIn" ? link : words}</p>`;
  });

export function briefStatus(book) {
  const words = say("synchronised", { when: timeIn(book, book.synchronisedAt) });
  return html`<p class="hint"><a href="/offline/">${words}</a></p>${warningsOf(book)}`;
}

export function keptStatus(book) {
  const reading = readingOf(book);
  return html`<p>${say("synchronised", { when: timeIn(book, book.synchronisedAt) })}</p>
    ${reading.edition && html`<p class="hint">${editionLine(reading)}</p>`}${comingLinks(reading)}
    ${warningsOf(book)}
    <p class="actions"><button type="button" class="small" data-do="synchronise">${say("synchronise")}</button>
      <button type="button" class="small danger" data-do="remove">${say("remove")}</button></p>`;
}
