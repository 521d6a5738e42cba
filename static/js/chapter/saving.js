// Saves each rule on its own. Requests go one at a time, so that each builds on the one before.
import { ask, button, make, notice, say, trouble } from "../writing/page.js";
import { forget, keep } from "./keeping.js";
import { knowRoles } from "./roles.js";
import { isTitled } from "./row.js";
import { arrange, asValues, closeRow, hooks, open, reload, remove, rows, showListing } from "./rows.js";

const status = document.getElementById("saving");
let last = Promise.resolve();
let waiting = 0;

export const reason = () => document.getElementById("reason").value;
export const unsaved = () => rows.filter((row) => row.typed && !row.isBlank);
export const isBusy = () => waiting > 0;

export function showStatus() {
  const count = unsaved().length;
  const words = waiting ? say("saving") : count ? say("unsaved", { count }) : say("all-saved");
  if (status.textContent !== words) status.textContent = words;
  status.className = `badge ${waiting || count ? "warning" : "success"}`;
}

export function inTurn(work) {
  waiting += 1;
  showStatus();
  const turn = last.then(work).finally(() => {
    waiting -= 1;
    showStatus();
  });
  last = turn.catch(() => {});
  return turn;
}

// The server lists every chapter that holds one of these.
export const shownIds = () => rows.filter((row) => row.id && (!row.depth || row.typed)).map(({ id }) => id);

export async function relist() {
  const answer = await ask("reshape", { verb: "list", shown: shownIds() });
  if (!answer.error) showListing(answer);
}

// Asks which number and kind suit a new rule's place.
export async function offer(row) {
  const { place } = row;
  if (row.stored || !rows.includes(row) || (place.anchor && !place.anchor.id)) return {};
  const answer = await ask("offer", asValues(place));
  if (answer.error || place !== row.place) return answer;
  const hasText = !row.isBlank && !row.typed.title;
  row.offered = { number: answer.number, kind: hasText && isTitled(answer.kind) ? "clause" : answer.kind };
  row.isOffered = true;
  for (const name of ["number", "kind"]) {
    if (row.typed && !row.edited.has(name)) row.typed[name] = row.offered[name];
  }
  if (row.typed) keep(row);
  row.desk?.takeOffer(row.offered);
  row.draw();
  return answer;
}

export function throwAway(row) {
  forget(row);
  Object.assign(row, { typed: null, isHeld: false, clash: null, seen: row.stored?.seen });
  row.tell("saving");
  if (row.stored) reload(row);
  else {
    remove(row);
    if (row === open) closeRow();
    arrange();
    unsaved().forEach(keep);
  }
  showStatus();
}

export const choices = (row, words, values) => [
  button(words, () => save(row, { insists: true, values })),
  button(say("throw-away"), () => throwAway(row)),
];

// A row that `isHeld` has something to be read first, and is saved only when the author says so.
// That holds for the clash that was on the page then, and not for one that an earlier request is about to bring.
export function save(row, { insists, values } = {}) {
  const { clash } = row;
  return inTurn(() => saveNow(row, { insists: insists && (!row.clash || row.clash === clash), values }));
}

export async function saveNow(row, { insists = false, evenBlank = false, values = {} } = {}) {
  await row.desk?.writer.idle();
  if (evenBlank && !row.stored) row.desk?.noteTyping();
  if (!rows.includes(row) || !row.typed) return Boolean(row.id);
  if ((row.isBlank && !evenBlank) || (row.isHeld && !insists)) return false;
  row.isWaiting = Boolean(!row.stored && row.place.anchor && !row.place.anchor.id);
  if (row.isWaiting) {
    row.isHeld = false;
    row.tell("saving", notice("warning", say("waits")));
    return false;
  }
  let answer = row.stored || row.isOffered ? {} : await offer(row);
  const sent = row.typed;
  if (!sent) return false;
  const fields = { ...sent };
  delete fields.read;
  const target = row.stored ? { rule: row.id, seen: row.seen } : asValues(row.place);
  if (!answer.error) answer = await ask("save", { ...fields, ...target, reason: reason(), ...values });
  if (answer.error) showRefusal(row, answer, sent);
  else await takeSaved(row, answer, sent);
  return !answer.error;
}

async function takeSaved(row, { rule, roles, is_as_sent: isAsSent }, sent) {
  const before = row.stored;
  knowRoles(roles);
  forget(row);
  Object.assign(row, { stored: { depth: row.depth, coming: before?.coming, ...rule }, place: null, isHeld: false, clash: null });
  row.tell("saving");
  if (row.typed === sent) row.typed = null;
  if (isAsSent || !row.typed) row.seen = rule.seen; // else later typing would undo the citations that were rewritten
  rows.filter(({ typed }) => typed).forEach(keep);
  if (!isAsSent && !row.typed) reload(row);
  row.desk?.refresh();
  hooks.onStored();
  row.draw();
  if (before ? before.number !== rule.number || (!row.depth && before.title !== rule.title) : !row.depth) await relist();
  for (const next of rows.filter((other) => other.isWaiting && other.place?.anchor === row)) await saveNow(next);
  if (open && !open.stored && !open.isOffered && open.place.anchor === row) await offer(open);
}

function showRefusal(row, answer, sent) {
  if (!answer.merged || row.typed !== sent) {
    const anyway = answer.number_is_taken ? choices(row, say("reuse-number"), { reuse_number: "yes" }) : choices(row, say("save-again"));
    return row.tell("saving", trouble({ ...answer, error: `${say("not-saved")} ${answer.error}` }, ...anyway));
  }
  const { document, ...merged } = answer.merged;
  row.stored = { ...row.stored, ...answer.rule };
  if (!answer.rule.deleted) row.seen = answer.rule.seen;
  Object.assign(row, { typed: { ...merged, opened: merged.text, document: JSON.stringify(document) }, isHeld: true });
  row.clash = { error: answer.error, html: answer.html };
  keep(row);
  reload(row);
  showClash(row);
  row.element.scrollIntoView({ block: "nearest" });
}

export function showClash(row) {
  const { error, html } = row.clash;
  row.tell("saving", trouble({ error: `${say("not-saved")} ${error}` }, ...choices(row, say("save-again"))), make("div", { innerHTML: html }));
}
