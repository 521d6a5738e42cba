// The stored rules that have the phrases, scored as rulebook/search/matching.py scores them.
import { plain, wordsIn } from "./letters.js";

const NAMING_KINDS = ["heading", "procedure", "definition"];
const known = new WeakMap();

export function startsOf(phrase, terms) {
  const starts = [];
  for (let at = 0; at + phrase.length <= terms.length; at++) {
    if (phrase[0].has(terms[at]) && phrase.every((place, n) => place.has(terms[at + n]))) {
      starts.push(at);
      at += phrase.length - 1;
    }
  }
  return starts;
}

export function termsOf(shown, { termOf }) {
  if (!known.has(shown)) {
    const words = wordsIn(shown.text);
    known.set(shown, { words, title: wordsIn(shown.title).map(termOf), text: words.map(termOf) });
  }
  return known.get(shown);
}

export const isIn = (phrase, { title, text }) => startsOf(phrase, text).length + startsOf(phrase, title).length > 0;

// A book is {dictionary, rules}; each of its rules is {rule, shown}, where `rule` is the one whose page shows `shown`.
export const holders = ({ dictionary, rules }, phrases) =>
  rules.filter(({ shown }) => phrases.every((phrase) => isIn(phrase, termsOf(shown, dictionary))));

export function scoreOf(shown, dictionary, phrases, parts) {
  const { words, title, text } = termsOf(shown, dictionary);
  const damping = 0.6 + text.join(" ").length / 400;
  let score = 0;
  for (const phrase of phrases) {
    const times = startsOf(phrase, text).length;
    score += times / (times + damping) + (startsOf(phrase, title).length ? 2 : 0);
  }
  score /= phrases.length;
  const together = phrases.flat();
  if (startsOf(together, title).length) score += title.length === together.length ? 5 : 1;
  else if (startsOf(together, text).length) score += 1;
  const typed = new Set(parts.flatMap((part) => part.words.map(plain)));
  if (words.some((word) => typed.has(plain(word)))) score += 1;
  return NAMING_KINDS.includes(shown.kind) ? score + 0.2 : score;
}

// For sorting by lists of numbers, the first that differs deciding.
export const byRank = (a, b) => a.rank.map((value, at) => value - b.rank[at]).find(Boolean) ?? 0;
