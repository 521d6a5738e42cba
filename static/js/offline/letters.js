// Finds the words of a text in any script, as rulebook/search/letters.py does.
export const SPACELESS = /^[\u0e00-\u109f\u1780-\u17ff\u3005-\u30ff\u31f0-\u31ff\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{323af}]/u;
export const STOPS = "。、，｡､";
const UNSEEN =
  /[\u180b-\u180d]|[\ufe00-\ufe0f]|[\u{e0100}-\u{e01ef}]|[\u0591-\u05bd]|[\u064b-\u065f]|\u034f|\u05bf|\u05c1|\u05c2|\u05c4|\u05c5|\u05c7|\u0640|\u0670/gu;
const PLAIN_LETTERS = { ø: "o", æ: "ae", œ: "oe", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ß: "ss", ς: "σ" };
const ASCII = /^[ -~]*$/;
const [readings, chunks] = [new Map(), new Map()];

function fold(character) {
  if (STOPS.includes(character)) return "。";
  if (/\p{Cf}/u.test(character)) return "";
  if (/\p{Nd}/u.test(character)) return digit(character.codePointAt(0));
  const folded = character.replace("İ", "i").normalize("NFKD").toLowerCase().replace(UNSEEN, "");
  return /[\p{No}\p{So}]/u.test(character) ? ` ${folded} ` : folded;
}

// Every script's digits stand in Unicode from 0 to 9.
function digit(code) {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
  return String(before % 10);
}

function kind(character) {
  if (character === "。") return ".";
  if (/\p{Nd}/u.test(character)) return "d";
  if (/[\p{L}\p{N}]/u.test(character)) return SPACELESS.test(character) ? "s" : "l";
  return /\p{M}/u.test(character) ? "m" : " ";
}

// Pairs of a folded character and its kind.
function read(character) {
  if (!readings.has(character)) readings.set(character, [...fold(character)].map((one) => [one, kind(one)]));
  return readings.get(character);
}

export function plain(word) {
  if (ASCII.test(word)) return word.toLowerCase();
  const folded = [...word].flatMap(read).map(([one]) => PLAIN_LETTERS[one] ?? one);
  return folded.join("").replace(/[\u0300-\u036f]/g, "").normalize("NFC");
}

export const visible = (text) => text.replace(/\p{Cf}/gu, "");

// Each is {word, start, end}; the word is in small letters, with its accents.
export function placedWords(text) {
  if (ASCII.test(text)) {
    const found = [...text.toLowerCase().matchAll(/[0-9]+|[a-z]+/g)];
    return found.map(({ 0: word, index }) => ({ word, start: index, end: index + word.length }));
  }
  const [letters, starts, ends] = [[], [], []];
  let [kinds, at] = ["", 0];
  for (const character of text) {
    for (const [letter, itsKind] of read(character)) {
      letters.push(letter);
      starts.push(at);
      ends.push(at + character.length);
      kinds += itsKind;
    }
    at += character.length;
    if (!read(character).length && visible(character) && ends.length) ends[ends.length - 1] = at; // a vowel point
  }
  return [...kinds.matchAll(/d+|l[lm]*|sm*|\./g)].map(({ 0: { length }, index }) => ({
    word: letters.slice(index, index + length).join("").normalize("NFC"),
    start: starts[index],
    end: ends[index + length - 1],
  }));
}

// A book repeats few chunks often, so each is read once.
function wordsOfChunk(chunk) {
  if (!chunks.has(chunk)) chunks.set(chunk, placedWords(chunk).map(({ word }) => word));
  return chunks.get(chunk);
}

export const wordsIn = (text) => text.split(" ").flatMap(wordsOfChunk);
