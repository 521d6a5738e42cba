// Another spelling of what was typed, offered only if it finds something.
import { placedWords, plain } from "./letters.js";
import { holders } from "./matching.js";
import { partsOf } from "./query.js";

const CORRECTIONS = 4;
const TRIED = 8;

export function suggestionFor(book, typed) {
  let [guesses, done] = [[""], 0];
  for (const { word, start, end } of placedWords(typed)) {
    if (start < done) return "";
    const others = corrections(plain(word), book.dictionary.spellings);
    const choices = (others.length ? others : [typed.slice(start, end)]).map((one) => typed.slice(done, start) + one);
    [guesses, done] = [guesses.flatMap((guess) => choices.map((one) => guess + one)).slice(0, TRIED), end];
  }
  const finds = (guess) => guess !== typed && holders(book, partsOf(guess).map(book.dictionary.whole)).length > 0;
  return guesses.map((guess) => guess + typed.slice(done)).find(finds) ?? "";
}

function corrections(word, spellings) {
  if (spellings.has(word) || word.length < 3 || /\d/.test(word)) return [];
  const slips = word.length < 6 ? 1 : 2;
  return [...spellings]
    .filter(([known]) => Math.abs(known.length - word.length) <= slips)
    .map(([known, [spelling]]) => ({ spelling, gap: distance(word, known) }))
    .filter(({ gap }) => gap <= slips)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, CORRECTIONS)
    .map(({ spelling }) => spelling);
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
