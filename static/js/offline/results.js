// The results of a search of the stored books, for the search page and for under the box.
import { find, ruleNumbered } from "./finding.js";
import { html, roleTags, say, trusted } from "./markup.js";
import { readingOf, timeIn, warningsAbout } from "./reading.js";
import { snippet } from "./snippets.js";
import { badge, editionLine } from "./status.js";

function readingsFor(state, query) {
  const code = query.get("book")?.toLowerCase();
  const books = Object.values(state.books).filter((book) => !code || book.code.toLowerCase() === code);
  return books.map((book) => readingOf(book, query)).filter((reading) => reading.edition);
}

// The address of the one rule that the query names by its number, if it does.
export async function addressNamed(state, query) {
  const found = [];
  for (const reading of query.has("page") ? [] : readingsFor(state, query)) {
    const rule = await ruleNumbered(reading, query.get("q") ?? "");
    if (rule) found.push(reading.url(rule));
  }
  return found.length === 1 ? found[0] : undefined;
}

export async function resultsFor(state, query, most) {
  const typed = (query.get("q") ?? "").slice(0, 200).trim();
  const readings = readingsFor(state, query);
  if (!readings.length) return html`<p class="notice warning tally">${say("editionNotKept")}</p>`;
  const { hits, elsewhere, nearest, suggestion } = await find(readings, typed);
  const link = (changes) => `/search/?${new URLSearchParams({ ...Object.fromEntries(query), ...changes })}`;
  const page = Math.max(1, Number.parseInt(query.get("page")) || 1);
  return html`${readings.map(cautions)}
    <p class="tally">${hits.length ? say("matches", { count: hits.length }) : say("noMatch", { typed })}
      ${suggestion && html`${say("didYouMean")} <a href="${link({ q: suggestion })}">${suggestion}</a>?`}</p>
    <ol class="hits">${hits.slice(0, most * page).map(hitLine)}</ol>
    ${hits.length > most * page && html`<p class="all"><a href="${link({ page: page + 1 })}">${say("moreResults")}</a></p>`}
    ${nearest.length > 0 && nearestList(nearest)}
    ${elsewhere.length > 0 && html`<p class="tally"><strong>${say("noticesForOthers")}</strong></p><ol class="hits">${elsewhere.slice(0, most * page).map(hitLine)}</ol>`}
    ${readings.map(
      (reading) => html`<p class="hint">${reading.book.code}: ${editionLine(reading)} ${reading.book.caution}
      ${say("synchronised", { when: timeIn(reading.book, reading.book.synchronisedAt) })}</p>`,
    )}`;
}

function cautions(reading) {
  const isCurrent = reading.standing === "in_force" && !reading.pin;
  const lines = warningsAbout(reading.book).map((warning) => say(...warning));
  if (!isCurrent) lines.unshift(html`${badge(reading)} ${reading.day !== reading.today && say("otherDay", reading)}`);
  return lines.map((line) => html`<p class="notice warning">${reading.book.code}: ${line}</p>`);
}

function nearestList(nearest) {
  if (say("nearest") === "nearest") return ""; // a copy kept by release 1.0 has no words to mark them with
  return html`<section class="nearest" aria-label="${say("nearest")}"><p class="eyebrow">${say("nearest")}</p>
    <ul class="hits">${nearest.map(hitLine)}</ul></section>`;
}

function hitLine({ book: { reading, dictionary }, rule, shown, phrases, lacking }) {
  const { code, language } = reading.book;
  const marked = (text, length) => snippet(text, phrases, dictionary, length);
  return html`<li class="${lacking ? "near" : "hit"}" data-language="${language}">
    <a href="${rule.url ?? reading.url(rule)}"><span class="number">${shown.source || `${code} ${shown.number}`}</span>
      <span class="name" lang="${language}">${marked(shown.title, Infinity)}</span></a> ${roleTags(shown)} ${trusted(shown.label)}
    ${lacking && html`<p class="lacking">${whatItLacks(lacking)}</p>`}
    ${shown.isDeleted ? html`<p class="deleted-stub">${say("deleted")}</p>` : html`<p lang="${language}">${marked(shown.text)}</p>`}
  </li>`;
}

function whatItLacks(words) {
  if (!words.length) return say("apart");
  const [before, after] = say("lacking", { words: "\n" }).split("\n");
  return html`${before}${words.map((word, at) => html`${at > 0 && ", "}<bdi>${word}</bdi>`)}${after}`;
}
