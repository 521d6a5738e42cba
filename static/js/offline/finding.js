// Searches the stored books in the same steps as rulebook/search/finding.py.
import { noticesOf } from "./briefings.js";
import { visible } from "./letters.js";
import { say } from "./markup.js";
import { byRank, holders, scoreOf } from "./matching.js";
import { nearestTo } from "./nearest.js";
import { dictionaryOf, partsOf } from "./query.js";
import { contentOf, findRule } from "./reading.js";
import { suggestionFor } from "./suggesting.js";

const dictionaries = new WeakMap();
const tidied = (typed) => visible(typed).trim().split(/\s+/).join(" ");

// The rule that "103", "rule 103" or "RB 103" names.
export async function ruleNumbered(reading, typed) {
  const [first, ...rest] = tidied(typed).split(" ");
  const prefixes = [reading.book.code, "rule", "§", say("rule")].map((one) => one.toLowerCase());
  const numbers = [tidied(typed), prefixes.includes(first.toLowerCase()) ? rest.join(" ") : ""];
  const { rules } = await contentOf(reading.edition);
  return numbers
    .filter((number) => number && !number.startsWith("~"))
    .map((number) => findRule(rules, number) ?? findRule(rules, number.replace(/\.+$/, "")))
    .find(Boolean);
}

// {hits, elsewhere, nearest, suggestion}. A hit is {book, rule, shown, phrases}; one of the nearest has `lacking` too.
export async function find(readings, asked) {
  const typed = tidied(asked);
  const books = await Promise.all(readings.map((reading) => bookOf(reading, typed)));
  const hits = hitsIn(books, typed);
  const elsewhere = hitsIn(books.map((book) => ({ ...book, rules: book.elsewhere, others: [] })), typed);
  if (hits.length) return { hits, elsewhere, nearest: [], suggestion: "" };
  const suggestion = books.map((book) => suggestionFor(book, typed)).find(Boolean) ?? "";
  return { hits, elsewhere, suggestion, nearest: elsewhere.length ? [] : nearestTo(books, partsOf(typed)) };
}

async function bookOf(reading, typed) {
  const { edition, book } = reading;
  const content = await contentOf(edition);
  const beside = JSON.stringify(edition.stems); // of notices and instructions, which may arrive later
  if (dictionaries.get(content)?.beside !== beside) {
    dictionaries.set(content, { beside, dictionary: dictionaryOf([edition, ...content.words]) });
  }
  const placed = (rule, shown = rule) => ({ rule, shown, index: rule.index ?? 0 });
  const instruction = (one) => placed(content.rules.find((rule) => rule.id === (one.source ? one.beside : one.id)), one);
  const isBeside = (notice) => [...reading.instructions, ...reading.elsewhere].some((one) => one.id === notice.id);
  const notices = noticesOf(book).filter((notice) => notice.startsAt <= Date.now() && !isBeside(notice));
  const stored = content.rules.filter((rule) => rule.html);
  const isRead = (rule) => !rule.isFolded && !rule.isDeleted;
  return {
    reading,
    dictionary: dictionaries.get(content).dictionary,
    numbered: await ruleNumbered(reading, typed),
    rules: [
      ...stored.filter(isRead).map((rule) => placed(rule)),
      ...reading.instructions.map(instruction),
      ...notices.filter((notice) => notice.isMine).map((notice) => placed(notice)),
    ],
    elsewhere: [
      ...reading.elsewhere.map(instruction),
      ...notices.filter((notice) => !notice.isMine).map((notice) => placed(notice)),
    ],
    others: stored.filter((rule) => !isRead(rule)).map((rule) => placed(rule)), // found only by their numbers
  };
}

function hitsIn(books, typed) {
  const asHit = (book) => (one) => ({ ...one, book, phrases: [] });
  const numbered = books.flatMap((book) =>
    [...book.rules, ...book.others].filter((one) => one.shown.id === book.numbered?.id).map(asHit(book)),
  );
  const found = matching(books, partsOf(typed), !numbered.length);
  if (found.length || numbered.length || !typed) {
    return [...numbered, ...found.filter((hit) => !numbered.some((first) => first.shown === hit.shown))];
  }
  const isBegun = (one) => one.shown.number?.toLowerCase().startsWith(typed.toLowerCase());
  return books.flatMap((book) => book.rules.filter(isBegun).sort((a, b) => a.index - b.index).map(asHit(book)));
}

// All rules with the whole words stand before any that has one only inside a longer word.
function matching(books, parts, mayGoOn) {
  if (!parts.length) return [];
  const bestFirst = (phrasesFor, isNew) =>
    books
      .flatMap((book) => {
        const phrases = phrasesFor(book);
        const rank = (one) => [-scoreOf(one.shown, book.dictionary, phrases, parts), one.index];
        return holders(book, phrases).filter(isNew).map((one) => ({ ...one, book, rank: rank(one) }));
      })
      .sort(byRank);
  const whole = bestFirst((book) => parts.map(book.dictionary.whole), Boolean);
  const unfinished = mayGoOn && !whole.length ? parts[parts.length - 1] : undefined;
  const widest = new Map(books.map((book) => [book, parts.map((one) => book.dictionary.withinWords(one, one === unfinished))]));
  const seen = new Set(whole.map((hit) => hit.shown));
  const within = bestFirst((book) => widest.get(book), (one) => !seen.has(one.shown));
  return [...whole, ...within].map((hit) => ({ ...hit, phrases: widest.get(hit.book) }));
}
