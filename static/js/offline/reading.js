// Which stored edition, and which local instructions, hold on a day.
import { stored } from "./store.js";

const DAY = 86_400_000;
const LONG_AGO = 3 * DAY;
const CLOCK_TOLERANCE = 15 * 60_000;
const loaded = new Map();

// YYYY-MM-DD HH:MM in the book's time zone, wherever the device believes itself to be.
export function timeIn(book, moment = Date.now()) {
  const digits = { month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  const parts = new Intl.DateTimeFormat("en", { timeZone: book.timeZone, year: "numeric", ...digits }).formatToParts(
    moment,
  );
  const { year, month, day, hour, minute } = Object.fromEntries(parts.map((part) => [part.type, part.value]));
  return `${year}-${month}-${day} ${hour}:${minute}`;
}

// `edition` is undefined when the one asked for is not stored. `missing` is one in force that is not stored.
export function readingOf(book, query = new URLSearchParams()) {
  const today = timeIn(book).slice(0, 10);
  const on = (day, among = book.editions) => among.filter((edition) => edition.validFrom <= day).pop();
  const held = book.editions.filter((edition) => edition.parts);
  const inForce = on(today);
  let [edition, day, pin] = [on(today, held), today, ""];
  if (query.get("edition")) {
    edition = held.find((one) => one.label.toLowerCase() === query.get("edition").toLowerCase());
    if (edition && edition !== inForce)
      [day, pin] = [edition.validFrom, `?edition=${encodeURIComponent(edition.label)}`];
  } else if (query.get("on") && query.get("on") !== today) {
    day = query.get("on");
    pin = `?on=${day}`;
    edition = /^\d{4}-\d\d-\d\d$/.test(day) && on(day)?.parts ? on(day) : undefined;
  }
  if (book.retiredFrom && book.retiredFrom <= day) edition = undefined;
  const isOnTheDay = (one) => one.first <= day && day <= one.last;
  const isNow = (one) => !one.startsAt || day !== today || (one.startsAt <= Date.now() && Date.now() < one.endsAt);
  const holding = (instructions) => (instructions ?? []).filter((one) => isOnTheDay(one) && isNow(one));
  return {
    book,
    edition,
    today,
    day,
    pin,
    standing: edition === inForce ? "in_force" : edition?.validFrom > today ? "future" : "past",
    missing: inForce && !inForce.parts ? inForce : undefined,
    coming: held.filter((one) => one.validFrom > today && one !== edition),
    instructions: holding(edition?.instructions),
    elsewhere: holding(edition?.elsewhere),
    url: (rule, page = "rules") =>
      `${book.url}${page}/${encodeURIComponent(rule.address).replaceAll("%2F", "/")}${pin}`,
  };
}

// Pairs of a phrase's name and its values.
export function warningsAbout(book) {
  const { missing } = readingOf(book);
  const age = Date.now() - book.synchronisedAt;
  return [
    missing && ["outOfDate", { label: missing.label, day: missing.validFrom }],
    book.retiredFrom && ["retired", { day: book.retiredFrom }],
    age > LONG_AGO && ["longAgo", { days: Math.floor(age / DAY) }],
    (Math.abs(book.clockError) > CLOCK_TOLERANCE || age < -CLOCK_TOLERANCE) && ["wrongClock"],
    book.trouble && [book.trouble],
  ].filter(Boolean);
}

// The edition's rules in reading order, and their words. Rejects if the browser has thrown a part away.
export async function contentOf(edition) {
  const key = edition.parts.join();
  if (!loaded.has(key)) {
    const parts = await Promise.all(edition.parts.map(async (url) => (await stored(url)).json()));
    const rules = parts.flatMap((part) => part.rules);
    rules.forEach((rule, index) => (rule.index = index));
    loaded.set(key, { rules, words: parts.map(({ stems, forms, grammar }) => ({ stems, forms, grammar })) });
  }
  return loaded.get(key);
}

export function findRule(rules, address) {
  const folded = address.toLowerCase();
  return (
    rules.find((rule) => rule.address === address) ??
    rules.find((rule) => rule.address.toLowerCase() === folded) ??
    rules.find((rule) => rule.aliases.includes(folded))
  );
}

export function ancestorsOf(rules, rule) {
  return rules.slice(0, rule.index).filter((above) => above.end > rule.index);
}
