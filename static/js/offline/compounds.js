// The longer words that a typed word is part of. rulebook/search/compounds.py gives the reasons.
const SHORTEST_PART = 3;
const SHORTEST_BARE_PART = 5;
const NO_ACCIDENT = 6;
const ATTACHING = /^[\u0590-\u06ff\uac00-\ud7a3]/;
const SYLLABLES = /^[\uac00-\ud7a3]{2}/;

// `known` has the book's words as its keys. All are without their accents.
export function compoundsWith(word, known, { endings, common, compounds }) {
  if (/^\d/.test(word) || common.has(word) || (word.length < SHORTEST_PART && !SYLLABLES.test(word))) return [];
  if (ATTACHING.test(word)) return [...known.keys()].filter((longer) => longer.includes(word));
  const parts = [word];
  for (let length = SHORTEST_PART; length < word.length; length++) {
    if (endings.has(word.slice(length))) parts.push(word.slice(0, length));
  }
  const standsBetween = (part, before, after) => {
    const isEvident = compounds || part.length >= NO_ACCIDENT;
    const mayLead = part === word || part.length >= SHORTEST_BARE_PART;
    const isLast = !after || (endings.size ? endings.has(after) : after.length < SHORTEST_PART);
    const others = (isLast ? [before] : [before, after]).filter(Boolean);
    const areWords = others.every((one) => one.length >= SHORTEST_PART && (isEvident || known.has(one)));
    return others.length > 0 && areWords && (isLast || mayLead);
  };
  const holds = (longer, part) => {
    for (let at = longer.indexOf(part); at >= 0; at = longer.indexOf(part, at + 1)) {
      if (standsBetween(part, longer.slice(0, at), longer.slice(at + part.length))) return true;
    }
    return false;
  };
  return [...known.keys()].filter((longer) => parts.some((part) => holds(longer, part)));
}
