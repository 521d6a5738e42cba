// The page for an ordinary address, put together from what is stored.
import { briefingList, briefingPage, noticeCards, noticeList, noticesOf, owedBriefings } from "./briefings.js";
import { html, roleTags, say, trusted } from "./markup.js";
import { ancestorsOf, contentOf, findRule, readingOf } from "./reading.js";
import { addressNamed, resultsFor } from "./results.js";
import { banners, comingLinks, editionLine, keptStatus } from "./status.js";

const BOOK_PAGE = /^\/books\/([^/]+)\/?(?:(rules|chapters|procedures)\/(.*))?$/;
const RULES_A_PAGE = 300;

export function placeInBook(state) {
  const [, code, page, address] = BOOK_PAGE.exec(location.pathname) ?? [];
  const book = code && state.books[code.toLowerCase()];
  return book && { reading: readingOf(book, new URLSearchParams(location.search)), page, address };
}

// {title, body, banners}, or {goTo}.
export async function pageFor(state) {
  const place = placeInBook(state);
  if (place) return { banners: banners(place.reading), ...(await bookPage(place)) };
  if (location.pathname === "/search/") return searchPage(state, new URLSearchParams(location.search));
  if (location.pathname === "/forms/") return titled(say("forms"), formList(state));
  if (location.pathname === "/briefings/") return titled(say("briefings"), briefingList(state));
  const isOfANotice = (book) => noticesOf(book).some((one) => one.url === location.pathname);
  if (location.pathname === "/late-notices/" || Object.values(state.books).some(isOfANotice))
    return titled(say("notices"), noticeList(state));
  if (location.pathname === "/")
    return titled(
      say("device"),
      html`${owedBriefings(state)}${noticeCards(state, true)}${keptBooks(state)}${pageLinks(state.forms)}`,
    );
  if (["/books/", "/offline/"].includes(location.pathname)) return titled(say("device"), keptBooks(state));
  return (await briefingPage(state)) ?? titled(say("noConnection"), html`${notice(say("notKept"))}${keptBooks(state)}`);
}

const titled = (title, body) => ({ title, body: html`<h1>${title}</h1>${body}` });
const notice = (words) => html`<p class="notice warning">${words}</p>`;

function keptBooks(state) {
  const cards = Object.values(state.books).map(
    (book) => html`<section class="card" data-keep="${book.code}">
    <h2><a href="${book.url}" lang="${book.language}">${book.title}</a></h2>${keptStatus(book)}</section>`,
  );
  return cards.length ? cards : html`<p class="empty">${say("nothingKept")}</p>`;
}

function formList({ forms }) {
  if (!forms) return notice(say("noForms"));
  const inForce = new Map(forms.list.filter((form) => form.starts <= Date.now()).map((form) => [form.code, form]));
  const rows = [...inForce.values()].map((form) => html`<li><a href="${form.url}">${form.title}</a></li>`);
  return html`${pageLinks(forms)}<ul class="rows">${rows}</ul>`;
}

const pageLinks = (forms) =>
  (forms?.pages ?? [])
    .filter((one) => one.link)
    .map(({ link }) => html`<p><a class="button primary" href="${link.url}">${link.title}</a></p>`);

async function searchPage(state, query) {
  const goTo = await addressNamed(state, query);
  return goTo ? { goTo } : titled(say("search"), query.get("q")?.trim() && (await resultsFor(state, query, 50)));
}

async function bookPage({ reading, page, address }) {
  const { book, edition } = reading;
  if (book.retiredFrom && book.retiredFrom <= reading.day)
    return titled(book.title, notice(say("retired", { day: book.retiredFrom })));
  if (!edition) {
    const today = html`<p><a href="${book.url}">${say("today")}</a></p>`;
    return titled(book.title, html`${notice(say("editionNotKept"))}${today}${comingLinks(reading)}`);
  }
  const { rules } = await contentOf(edition);
  const asked = address && decodeURIComponent(address);
  const rule = asked && findRule(rules, asked);
  let shown = { title: book.title, body: contents(reading, rules) };
  if (rule) shown = page === "chapters" ? chapter(reading, rules, rule) : rulePage(reading, rules, rule, asked);
  else if (page === "procedures" && !asked) shown = titled(say("procedures"), procedures(reading, rules));
  else if (asked) shown = titled(book.code, notice(say("noSuchRule", { label: edition.label, number: asked })));
  const bar = html`<div class="edition-bar"><div><a class="book-title" href="${book.url}${reading.pin}" lang="${book.language}">${book.title}</a>
    <p class="quiet">${editionLine(reading)}</p></div></div>`;
  return { title: shown.title, body: html`${bar}${shown.body}` };
}

const inChapter = (reading, rule) => `${reading.url(rule, "chapters")}#r${rule.id}`;

function contents(reading, rules) {
  const lines = rules
    .filter((rule) => rule.inContents)
    .map(
      (rule) => html`<li class="depth-${rule.depth}">
    <a href="${inChapter(reading, rule)}"><span class="number">${rule.number}</span><span class="name">${rule.name}</span></a></li>`,
    );
  const more = html`<p class="actions"><a class="button" href="${reading.book.url}procedures/${reading.pin}">${say("procedures")}</a>
    ${noticesOf(reading.book).length > 0 && html`<a class="button" href="/late-notices/">${say("notices")}</a>`}</p>`;
  return html`<h1 class="unseen">${say("contents")}</h1>${more}<ol class="contents" lang="${reading.book.language}">${lines}</ol>${comingLinks(reading)}`;
}

// First those in which the roles that are kept have a step.
function procedures(reading, rules) {
  const isKind = (rule, kind) => rule.html?.trimStart().startsWith(`<div class="rule ${kind}`) && !rule.isDeleted;
  const isOwn = (rule) => {
    const steps = rules.slice(rule.index + 1, rule.end).filter((one) => isKind(one, "step"));
    return !steps.length || steps.some((step) => !step.isFolded);
  };
  const list = (some) =>
    html`<ol class="contents" lang="${reading.book.language}">${some.map(
      (rule) => html`<li class="depth-1"><a href="${reading.url(rule, "procedures")}">
        <span class="number">${rule.number}</span><span class="name">${rule.name}</span></a></li>`,
    )}</ol>`;
  const every = rules.filter((rule) => isKind(rule, "procedure"));
  if (!every.length) return html`<p class="empty">${say("noProcedures")}</p>`;
  const others = every.filter((rule) => !isOwn(rule));
  return html`${list(every.filter(isOwn))}${others.length > 0 && html`<h2>${say("otherRoles")}</h2>${list(others)}`}`;
}

function chapter(reading, rules, rule) {
  const firstOf = (page) => rules.find((one) => one.page === page);
  const [before, first, after] = [-1, 0, 1].map((step) => firstOf(rule.page + step));
  const body = html`<h1 class="unseen">${reading.book.code}: ${first.name}</h1>${crumbs(reading, rules, first)}
    <div>${run(
      reading,
      rules.filter((one) => one.page === rule.page),
    )}</div>
    <nav class="turn" aria-label="${say("chapters")}">
      ${before && html`<a rel="prev" href="${reading.url(before, "chapters")}">← ${before.name}</a>`}
      ${after && html`<a rel="next" href="${reading.url(after, "chapters")}">${after.name} →</a>`}</nav>`;
  return { title: first.name, body };
}

function rulePage(reading, rules, rule, asked) {
  const title = `${reading.book.code} ${rule.number || rule.name}`;
  const elsewhere = reading.elsewhere.find((one) => one.id === rule.id);
  const own = rule.isLocal ? (reading.instructions.find((one) => one.id === rule.id) ?? elsewhere) : rule;
  const isRenumbered = ![rule.address.toLowerCase(), rule.aliases[0]].includes(asked.toLowerCase());
  const absent = rule.isLocal ? say("doesNotApply", reading) : say("otherRole", rule);
  const below = rules.slice(rule.index + 1, rule.end);
  const body = html`${crumbs(reading, rules, rule)}<h1>${title}</h1>
    ${isRenumbered && notice(say("renumbered", { old: asked, new: rule.number }))}
    ${elsewhere && notice(absent)}
    <div>${own?.html ? withInstructions(reading, own) : html`${notice(absent)}${instructionsBeside(reading, rule)}`}${below.length > 0 && run(reading, below.slice(0, RULES_A_PAGE))}</div>
    ${below.length > RULES_A_PAGE && notice(say("cut"))}
    <p class="actions"><a class="button" href="${inChapter(reading, rule)}">${say("inChapter")}</a></p>`;
  return { title, body };
}

function crumbs(reading, rules, rule) {
  const links = ancestorsOf(rules, rule).map(
    (above) => html`<a href="${inChapter(reading, above)}">${above.name}</a> `,
  );
  return (
    links.length > 0 &&
    html`<nav class="crumbs" aria-label="${say("place")}" lang="${reading.book.language}">${links}</nav>`
  );
}

// Another role's step folds to one line. A local instruction stands beside its rule, if that is in this book.
function run(reading, rules) {
  const lines = rules.flatMap((rule) => {
    const own = rule.isLocal ? reading.instructions.find((one) => one.id === rule.id && !one.beside) : rule;
    if (!own?.html) return instructionsBeside(reading, rule);
    if (!rule.isFolded) return [withInstructions(reading, own)];
    const summary = html`<summary>${rule.number} ${roleTags(rule)}<span class="gist" lang="${reading.book.language}">${rule.text}</span></summary>`;
    return [
      html`<details class="folded" data-language="${reading.book.language}">${summary}${ruleHtml(reading, rule)}</details>${instructionsBeside(reading, rule)}`,
    ];
  });
  return lines.length ? lines : html`<p class="empty">${say("nothingHere")}</p>`;
}

const withInstructions = (reading, rule) => html`${ruleHtml(reading, rule)}${instructionsBeside(reading, rule)}`;

// Those of other areas are folded: a train may be diverted there.
function instructionsBeside(reading, rule) {
  const beside = (instructions) => instructions.filter((one) => one.beside === rule.id);
  const folded = (one) =>
    html`<details class="elsewhere"><summary>${say("elsewhere", one)}</summary>${instruction(reading, one)}</details>`;
  return [...beside(reading.instructions).map((one) => instruction(reading, one)), ...beside(reading.elsewhere).map(folded)];
}

function instruction(reading, one) {
  const source = html`<div class="rule"><div class="margin"></div><p class="body hint">${one.source}</p></div>`;
  return html`${ruleHtml(reading, one)}${one.source && source}`;
}

// Links within the book stay in the edition that is being read.
function ruleHtml({ book, pin }, rule) {
  const pinned = (link, address) => (address.startsWith(book.url) ? `href="${address}${html`${pin}`}` : link);
  return trusted(pin ? rule.html.replace(/href="([^"?#]*)(?=["#])/g, pinned) : rule.html);
}
