// Searches the stored rules as the server does: stems, no accents, phrases, and the last word perhaps unfinished.
import { noticesOf } from "./briefings.js";
import { html } from "./markup.js";
import { contentOf, findRule } from "./reading.js";

const WORD = /\p{Nd}+|[\p{L}\u0300-\u036f]+|\p{No}+/gu;
const PLAIN_LETTERS = { ø: "o", æ: "ae", œ: "oe", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ß: "ss", ς: "σ" };
const SNIPPET = 260;
const indexes = new WeakMap();

const plain = (text) =>
  text
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[øæœłđðþıßς]/g, (one) => PLAIN_LETTERS[one]);
const wordsIn = (text) => plain(text).match(WORD) ?? [];

// The rule that "103", "rule 103" or "RB 103" names.
export async function ruleNumbered(reading, typed) {
  const [first, ...rest] = typed.trim().split(/\s+/);
  const isPrefixed = rest.length && [reading.book.code.toLowerCase(), "rule", "§"].includes(first.toLowerCase());
  const number = (isPrefixed ? rest : [first, ...rest]).join(" ");
  const { rules } = await contentOf(reading.edition);
  return number && (findRule(rules, number) ?? findRule(rules, number.replace(/\.$/, "")));
}

// {hits, suggestion}; a hit is {rule, shown, score, marked(text)}, where `rule` is the one whose page shows `shown`.
export async function find(reading, typed) {
  const content = await contentOf(reading.edition);
  if (!indexes.has(content)) indexes.set(content, { stems: new Map(content.stems), terms: new WeakMap() });
  const index = indexes.get(content);
  for (const [word, stem] of Object.entries(reading.edition.stems))
    if (!index.stems.has(word)) index.stems.set(word, stem);
  const byId = (id) => content.rules.find((rule) => rule.id === id);
  const instructions = [...reading.instructions, ...reading.elsewhere];
  const searched = [
    ...content.rules.filter((rule) => rule.html && !rule.isFolded && !rule.isDeleted).map((rule) => [rule, rule]),
    ...instructions.map((one) => [byId(one.source ? one.beside : one.id), one]),
    ...noticesOf(reading.book)
      .filter((notice) => notice.startsAt <= Date.now() && !instructions.some((one) => one.id === notice.id))
      .map((notice) => [notice, notice]),
  ];
  const matching = (words, isUnfinished) => hitsFor(searched, wantedFor(words, index.stems, isUnfinished), index);

  const numbered = await ruleNumbered(reading, typed);
  const shown = numbered?.html ? numbered : instructions.find((one) => one.id === numbered?.id);
  let hits = matching(typed, false).filter((hit) => hit.shown !== shown);
  if (shown) hits.unshift({ rule: numbered, shown, score: 99, marked: (text) => snippet(text, [], index.stems) });
  if (!hits.length) hits = matching(typed, true);
  const guess = hits.length ? typed : typed.replace(WORD, (word) => correction(plain(word), index.stems) ?? word);
  return { hits, suggestion: guess !== typed && matching(guess, false).length ? guess : "" };
}

// Phrases, each a list of the sets of stems that may stand at that place.
function wantedFor(typed, stems, isUnfinished) {
  const pieces = typed
    .split(/["“”„«»]/)
    .flatMap((piece, at) => (at % 2 ? [piece] : piece.replace(/['’]s\b/g, "").split(/[\s'’]+/)));
  const phrases = pieces.map(wordsIn).filter((words) => words.length);
  const wanted = phrases.map((words) => words.map((word) => new Set([stemOf(word, stems)])));
  for (const [word, stem] of isUnfinished && wanted.length ? stems : []) {
    if (word.startsWith(phrases.at(-1).at(-1))) wanted.at(-1).at(-1).add(stem);
  }
  return wanted;
}

// A form that the book does not use is taken for the longest word or stem that it begins with.
function stemOf(word, stems) {
  if (stems.has(word) || /\d/.test(word)) return stems.get(word) ?? word;
  const known = new Set(stems.values());
  for (let length = word.length; length >= Math.max(3, word.length - 4, word.length / 2); length--) {
    const beginning = word.slice(0, length);
    if (known.has(beginning)) return beginning;
    if (stems.has(beginning)) return stems.get(beginning);
  }
  return word;
}

const placesOf = (phrase, terms) =>
  terms.flatMap((term, at) => (phrase[0].has(term) && phrase.every((set, n) => set.has(terms[at + n])) ? [at] : []));

function hitsFor(searched, wanted, { stems, terms }) {
  const hits = [];
  const marked = (text) => snippet(text, wanted, stems);
  for (const [rule, shown] of wanted.length ? searched : []) {
    if (!terms.has(shown))
      terms.set(
        shown,
        [shown.title, shown.text].map((text) => wordsIn(text).map((word) => stems.get(word) ?? word)),
      );
    const [title, text] = terms.get(shown);
    if (!wanted.every((phrase) => [title, text].some((all) => all.some((term) => phrase[0].has(term))))) continue;
    const counts = wanted.map((phrase) => [placesOf(phrase, title).length, placesOf(phrase, text).length]);
    if (counts.some(([inTitle, inText]) => !inTitle && !inText)) continue;
    const each = counts.map(([inTitle, inText]) => 2 * Boolean(inTitle) + inText / (inText + 0.6 + text.length / 70));
    const together = [title, text].some((all) => placesOf(wanted.flat(), all).length);
    hits.push({ rule, shown, marked, score: each.reduce((a, b) => a + b) / each.length + together });
  }
  return hits;
}

// Cut only at spaces, so that 140 never shows as 40.
function snippet(text, wanted, stems) {
  const words = [...text.matchAll(WORD)];
  const terms = words.map(([word]) => stems.get(plain(word)) ?? plain(word));
  const endOf = (word) => word.index + word[0].length;
  const spans = wanted.flatMap((phrase) =>
    placesOf(phrase, terms).map((at) => [words[at].index, endOf(words[at + phrase.length - 1])]),
  );
  spans.sort((a, b) => a[0] - b[0]);
  const start = text.length > SNIPPET ? text.lastIndexOf(" ", (spans[0]?.[0] ?? 0) - 70) + 1 : 0;
  const end = `${text} `.indexOf(" ", Math.min(start + SNIPPET, text.length));
  const pieces = [start ? "… " : ""];
  let done = start;
  for (const [first, last] of spans.filter(([first, last]) => first >= start && last <= end)) {
    if (first >= done) pieces.push(text.slice(done, first), html`<mark>${text.slice(first, (done = last))}</mark>`);
  }
  return html`${pieces}${text.slice(done, end)}${end < text.length && " …"}`;
}

function correction(word, stems) {
  if (stems.has(word) || word.length < 3 || /\d/.test(word)) return undefined;
  let [best, least] = [undefined, word.length < 6 ? 2 : 3];
  for (const known of stems.keys()) {
    const slips = Math.abs(known.length - word.length) < least ? distance(word, known) : least;
    if (slips < least) [best, least] = [known, slips];
  }
  return best;
}

// Letters added, dropped, changed or swapped.
function distance(a, b) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}
