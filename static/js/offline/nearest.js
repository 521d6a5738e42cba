// The rules that have most of the words, for when none has them all, as rulebook/search/nearest.py chooses them.
import { plain, SPACELESS } from "./letters.js";
import { byRank, holders, isIn, termsOf } from "./matching.js";
import { partsOf } from "./query.js";

const NEAREST = 5;
const MOST_PIECES = 12;
const READ_CLOSELY = 50;
const pairsOf = (some) => some.slice(1).map((one, at) => [some[at], one]);

export function nearestTo(books, parts) {
  const pieces = [...new Map(parts.flatMap(piecesOf).map((piece) => [piece.words.join(" "), piece])).values()];
  const found = pieces.length < 2 ? [] : books.flatMap((book) => nearestIn(book, pieces));
  return found.sort(byRank).slice(0, NEAREST);
}

function piecesOf({ typed, isExact }) {
  return partsOf(typed).flatMap((piece) => {
    if (piece.words.length <= 2 || !piece.words.some((word) => SPACELESS.test(word))) return [{ ...piece, isExact }];
    return pairsOf(piece.words).map((words) => ({ typed: words.join(""), words }));
  });
}

function nearestIn(book, pieces) {
  const { dictionary } = book;
  const phrases = pieces.map((piece) => dictionary.withinWords(piece));
  const telling = phrases.filter((_, at) => !dictionary.grammar.common.has(plain(pieces[at].words.join(" "))));
  const shared = new Map();
  for (const phrase of telling.slice(0, MOST_PIECES)) {
    const some = holders(book, [phrase]);
    for (const one of some) {
      const [count, commonness] = shared.get(one) ?? [0, 0];
      shared.set(one, [count - 1, commonness + some.length]);
    }
  }
  const pairs = pairsOf(phrases).map((pair) => pair.flat());
  const likeliest = [...shared].map(([one, rank]) => ({ ...one, rank: [...rank, one.index] })).sort(byRank);
  return likeliest.slice(0, READ_CLOSELY).map(({ rank: [count, ...rest], ...one }) => {
    const terms = termsOf(one.shown, dictionary);
    const together = pairs.filter((pair) => isIn(pair, terms));
    const lacking = pieces.filter((_, at) => !isIn(phrases[at], terms)).map((piece) => piece.typed);
    return { ...one, book, phrases: [...telling, ...together], lacking, rank: [count, -together.length, ...rest] };
  });
}
