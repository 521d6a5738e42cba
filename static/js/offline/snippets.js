// The passage of a rule that a search found, with the words marked, as rulebook/search/snippets.py cuts it.
import { placedWords, STOPS } from "./letters.js";
import { html } from "./markup.js";
import { startsOf } from "./matching.js";

const SNIPPET = 260;
const LEAD_IN = 70;
const STRUCK = "[✗ ";
const BREAK = new RegExp(`( )|[${STOPS}]`);

export function snippet(text, phrases, { termOf }, length = SNIPPET) {
  const words = placedWords(text);
  const spans = spansOf(words, words.map(({ word }) => termOf(word)), phrases);
  let [start, end] = [0, text.length];
  if (end > length) {
    start = startBy(text, words, Math.max(0, Math.min(densest(spans, length) - LEAD_IN, end - length)));
    end = endAfter(text, words, start + length);
  }
  const before = text.slice(0, start);
  const pieces = [start > 0 && "… ", before.lastIndexOf(STRUCK) > before.lastIndexOf("]") && STRUCK];
  let done = start;
  for (const [first, last] of spans.filter(([first, last]) => last > start && first < end)) {
    const from = Math.max(first, done);
    pieces.push(text.slice(done, from), html`<mark>${text.slice(from, (done = Math.min(last, end)))}</mark>`);
  }
  return html`${pieces}${text.slice(done, end)}${end < text.length && " …"}`;
}

function spansOf(words, terms, phrases) {
  const marked = phrases.flatMap((phrase) =>
    startsOf(phrase, terms).map((at) => [words[at].start, words[at + phrase.length - 1].end]),
  );
  const spans = [];
  for (const [start, end] of marked.sort((a, b) => a[0] - b[0])) {
    const last = spans[spans.length - 1];
    if (last && start <= last[1]) last[1] = Math.max(end, last[1]);
    else spans.push([start, end]);
  }
  return spans;
}

function densest(spans, length) {
  let [best, most, beyond] = [0, 0, 0];
  spans.forEach(([start], at) => {
    while (beyond < spans.length && spans[beyond][0] < start + length - LEAD_IN) beyond++;
    if (beyond - at > most) [best, most] = [start, beyond - at];
  });
  return best;
}

function startBy(text, words, place) {
  const start = Math.max(...[" ", ...STOPS].map((one) => text.slice(0, place).lastIndexOf(one))) + 1;
  return place - start <= LEAD_IN ? start : (words.filter((word) => word.start <= place).pop()?.start ?? 0);
}

function endAfter(text, words, place) {
  if (STOPS.includes(text[place - 1])) return place;
  const found = BREAK.exec(text.slice(place));
  const end = found ? place + found.index + (found[1] ? 0 : 1) : text.length;
  return end - place <= LEAD_IN ? end : (words.find((word) => word.start >= place && word.start < end)?.start ?? end);
}
