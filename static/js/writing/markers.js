// The markers of a list: which comes next, and which opens a list within it.
const ROMAN = [[10, "x"], [9, "ix"], [5, "v"], [4, "iv"], [1, "i"]];
const ALPHABETS = ["abcdefghijklmnopqrstuvwxyzæøå", "αβγδεζηθικλμνξοπρστυφχψω", "абвгдежзиклмнопрстуфхцчшщэюя"];

function roman(count) {
  const [worth, letters] = ROMAN.find(([worth]) => worth <= count) ?? [];
  return worth ? letters + roman(count - worth) : "";
}
const ROMANS = Array.from({ length: 38 }, (_, nth) => roman(nth + 1));

// `earlier` is the marker before this one, which tells the letter i from the numeral.
export function markerAfter(marker, earlier = "") {
  return marker.replace(/[^().•]+/, (label) => {
    if (/^\d/.test(label)) return parseInt(label, 10) + 1;
    const lower = label.toLowerCase();
    const followsLetter = lower.length === 1 && earlier.toLowerCase().includes(String.fromCharCode(lower.charCodeAt(0) - 1));
    const alphabet = ALPHABETS.find((letters) => letters.includes(lower[0])) ?? "";
    let next = alphabet[alphabet.indexOf(lower[0]) + 1] ?? lower;
    if (lower[0] === "z") next = lower === "z" ? "aa" : "a";
    if (ROMANS.includes(lower) && !followsLetter) next = ROMANS[ROMANS.indexOf(lower) + 1] ?? lower;
    return label === lower ? next : next.toUpperCase();
  });
}

export function markerWithin(marker) {
  if (marker === "•") return marker;
  return /\d/.test(marker) ? "a)" : /^\(?[ivx]+[.)]/.test(marker) ? "•" : "(i)";
}

// Items such as 1a. and (aa) were put in so that no other need change.
export const wasPutIn = (marker) => /\d[a-z]|[a-z]{2}/i.test(marker) && !ROMANS.includes(marker.replace(/[().]/g, "").toLowerCase());

// Typed at the start of a paragraph and followed by a space. Other markers are set by the toolbar, since "A. Smith"
// and "40. " may as well open a sentence.
export const TYPED_MARKER = /^([-*•]|\(?(?:\d{1,2}[a-f]?|[a-z][ab]?|[ivx]{2,4}|[α-ωа-яæøå])\)|(?:1|\d{1,2}[a-f]|a|i)\.) $/;
