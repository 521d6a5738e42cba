// The results of a search of the stored books, for the search page and for under the box.
import { find, ruleNumbered } from "./finding.js";
import { html, roleTags, say, trusted } from "./markup.js";
import { readingOf, timeIn, warningsAbout } from "./reading.js";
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
  const found = await Promise.all(readings.map((reading) => find(reading, typed)));
  const hits = found.flatMap((each, at) => each.hits.map((hit) => ({ ...hit, reading: readings[at] })));
  hits.sort((a, b) => b.score - a.score);
  const suggestion = !hits.length && found.find((each) => each.suggestion)?.suggestion;
  const link = (changes) => `/search/?${new URLSearchParams({ ...Object.fromEntries(query), ...changes })}`;
  const page = Math.max(1, Number.parseInt(query.get("page")) || 1);
  return html`${readings.map(cautions)}
    <p class="tally">${hits.length ? say("matches", { count: hits.length }) : say("noMatch", { typed })}
      ${suggestion && html`${say("didYouMean")} <a href="${link({ q: suggestion })}">${suggestion}</a>?`}</p>
    <ol class="hits">${hits.slice(0, most * page).map(hitLine)}</ol>
    ${hits.length > most * page && html`<p class="all"><a href="${link({ page: page + 1 })}">${say("moreResults")}</a></p>`}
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

function hitLine({ reading, rule, shown, marked }) {
  const { code, language } = reading.book;
  return html`<li class="hit">
    <a href="${rule.url ?? reading.url(rule)}"><span class="number">${shown.source || `${code} ${shown.number}`}</span>
      <span class="name" lang="${language}">${marked(shown.title)}</span></a> ${roleTags(shown)} ${trusted(shown.label)}
    ${shown.isDeleted ? html`<p class="deleted-stub">${say("deleted")}</p>` : html`<p lang="${language}">${marked(shown.text)}</p>`}
  </li>`;
}
