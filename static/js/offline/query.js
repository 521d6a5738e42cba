// Reads what was typed, and looks it up among a stored edition's words, as rulebook/search/query.py does.
import { compoundsWith } from "./compounds.js";
import { plain, STOPS, wordsIn } from "./letters.js";

const BETWEEN_WORDS = new RegExp(`[\\s'’${STOPS}]+`);
const LONGEST_TERM = 60;

// Each is {typed, words, isExact}: words that must stand together.
export function partsOf(typed) {
  const guarded = typed.replace(/([א-ת])"(?=[א-ת])/g, "$1\n"); // between Hebrew letters it makes an abbreviation
  const pieces = guarded.split(/["“”„«»「」『』]/).map((piece) => piece.replaceAll("\n", '"'));
  const apart = (piece) => piece.replace(/([\p{L}\p{N}_])['’]s(?![\p{L}\p{N}_])/gu, "$1").split(BETWEEN_WORDS);
  return pieces
    .flatMap((piece, at) => {
      const isExact = at % 2 === 1 && at < pieces.length - 1;
      return (at % 2 ? [piece] : apart(piece)).map((one) => ({ typed: one.trim(), words: wordsIn(one), isExact }));
    })
    .filter((part) => part.words.length);
}

function add(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

// `sources` are {stems, forms, grammar}. A copy kept by release 1.0 has only stems, of words without their accents.
// A phrase is a list, for each word, of the set of terms that may stand there.
export function dictionaryOf(sources) {
  const stems = new Map(sources.flatMap((source) => Object.entries(source.stems ?? {})));
  const [spellings, bases] = [new Map(), new Map()];
  for (const word of stems.keys()) add(spellings, plain(word), word);
  for (const [endings, some] of sources.flatMap((source) => source.forms ?? [])) {
    const taken = new Set(endings.split(","));
    for (const [base, stem] of some) add(bases, base, { taken, stem });
  }
  const { endings, common, compounds } = sources.find((source) => source.grammar)?.grammar ?? {};
  const grammar = { endings: new Set(endings), common: new Set(common), compounds };
  const termOf = (word) => stems.get(word) ?? stems.get(plain(word)) ?? plain(word).slice(0, LONGEST_TERM);

  function byItsEnding(word) {
    const found = [];
    for (let length = 0; length <= word.length; length++) {
      const fitting = (bases.get(word.slice(0, length)) ?? []).filter(({ taken }) => taken.has(word.slice(length)));
      found.push(...fitting.map(({ stem }) => stem));
    }
    return found;
  }

  // Where the language's endings are not known: the longest word or stem that it begins with.
  function byItsBeginning(word) {
    const known = new Set(stems.values());
    for (let length = word.length; length >= Math.max(3, word.length - 4, word.length / 2); length--) {
      const beginning = word.slice(0, length);
      if (known.has(beginning)) return [beginning];
      if (spellings.has(beginning)) return spellings.get(beginning).map(termOf);
    }
    return [];
  }

  const isStemmed = [...stems].some(([word, stem]) => plain(word) !== stem);
  function termsFor(word) {
    if (spellings.has(word)) return spellings.get(word).map(termOf);
    const isGuessed = isStemmed && !grammar.endings.size && !/^\d/.test(word);
    const found = isGuessed ? byItsBeginning(word) : byItsEnding(word);
    return found.length ? found : [termOf(word)];
  }

  const whole = (part) => part.words.map((word) => new Set(termsFor(plain(word))));
  function withinWords(part, isUnfinished) {
    const [phrase, last] = [whole(part), part.words.length - 1];
    const word = plain(part.words[last]);
    const longer = part.isExact || last ? [] : compoundsWith(word, spellings, grammar);
    const isBegun = isUnfinished && !part.isExact && !/^\d/.test(word);
    const completions = isBegun ? [...spellings.keys()].filter((known) => known.startsWith(word)) : [];
    for (const term of [...longer, ...completions].flatMap(termsFor)) phrase[last].add(term);
    return phrase;
  }
  return { spellings, grammar, termOf, whole, withinWords };
}
