// Adding, moving, nesting, labelling, splitting, joining, renumbering and deleting rules.
import { inquire } from "../writing/dialogs.js";
import { ask, button, copyOf, make, notice, say, trouble } from "../writing/page.js";
import { RoleField } from "./roles.js";
import { Row, rowAt } from "./row.js";
import { asValues, hooks, open, openRow, parentOf, placeAfter, put, rowWithId, rows, showListing, siblingOf } from "./rows.js";
import { inTurn, offer, reason, relist, saveNow, shownIds, throwAway } from "./saving.js";
import { noteReshaped, redoTyping, undoTyping } from "./undoing.js";

const messages = document.getElementById("messages");
const announce = (words) => { document.getElementById("announcer").textContent = words; };
const closer = () => button(say("close"), () => messages.replaceChildren());
const complain = (answer) => messages.replaceChildren(trouble(answer, closer()));

// Those that are chosen; failing that, the one that has the keyboard.
export function targets() {
  const chosen = rows.filter(({ isChosen }) => isChosen);
  return chosen.length ? chosen : [rowAt(document.activeElement) ?? open].filter(Boolean);
}

const outermost = (some) => some.filter((row) => {
  let above = parentOf(row);
  while (above && !some.includes(above)) above = parentOf(above);
  return !above;
});

const tokens = (some) => some.map((row) => `${row.id}:${row.seen}`);

// Typing in the rules is saved first. `values` is a function, since their places and ids may change until then.
function reshape(verb, some, values = () => ({})) {
  return inTurn(async () => {
    messages.replaceChildren();
    for (const row of new Set([...some, ...rows.filter((row) => row === open && row.typed && !row.isBlank)])) {
      if (verb !== "restore" && !await saveNow(row) && some.includes(row)) return complain({ error: say("save-first", { name: row.name }) });
    }
    const asked = values();
    const answer = asked.error ? asked : await ask("reshape", { verb, chosen: tokens(some), shown: shownIds(), reason: reason(), ...asked });
    if (answer.error) {
      complain(answer);
      return asked.error ? undefined : relist();
    }
    showListing(answer);
    noteReshaped();
    announce(say("done"));
    return answer;
  });
}

async function offerFor(row) {
  const answer = await inTurn(() => offer(row));
  const hint = make("p", { className: "hint" }, say("put-in", answer), " ", button(say("renumber"), () => renumber([row])));
  row.tell("number", ...(answer.is_put_in ? [hint] : []));
}

export function addAt(place) {
  const row = put(new Row(null), place);
  openRow(row).focus("start");
  offerFor(row);
}

export function addNext(some) {
  const row = some[some.length - 1] ?? rows[rows.length - 1];
  if (row?.isBlank) openRow(row).focus("start");
  else addAt(placeAfter(row));
}

// A rule that is not saved yet just takes another place.
function putElsewhere(row, place) {
  if (place.error) return complain(place);
  put(row, place).isOffered = false;
  offerFor(row);
}

export async function moveTo(some, placeOf) {
  const moved = outermost(some);
  if (moved.length === 1 && moved[0].isBlank) return putElsewhere(moved[0], placeOf(moved));
  const answer = await reshape("move", moved, () => {
    const place = placeOf(moved);
    return place.error ? place : place.anchor.id ? asValues(place) : { error: say("save-first", { name: place.anchor.name }) };
  });
  if (answer) announce(say("moved", { name: moved[0].name, before: rows[rows.indexOf(moved[0]) - 1]?.name ?? "" }));
  moved[0].element.scrollIntoView({ block: "nearest" });
}

// Past the next rule of its level; from the end of its family, into the next family or else out of its own.
const step = (side) => (some) => moveTo(some, (moved) => {
  const row = moved[side > 0 ? moved.length - 1 : 0];
  const where = side > 0 ? "after" : "before";
  const [sibling, parent] = [siblingOf(row, side), parentOf(row)];
  const cousinsParent = parent && siblingOf(parent, side);
  if (sibling) return { where, anchor: sibling };
  if (!parent) return { error: say("no-further") };
  if (cousinsParent?.fields.kind !== parent.fields.kind || cousinsParent.fields.deleted) return { where, anchor: parent };
  const first = placeAfter(cousinsParent);
  return side > 0 && first.where === "before" ? first : { where: "under", anchor: cousinsParent };
});

const nest = (direction) => (some) => {
  const [row] = some;
  if (some.length > 1 || row.stored) return reshape("nest", some, () => ({ direction }));
  const anchor = direction === "in" ? siblingOf(row, -1) : parentOf(row);
  putElsewhere(row, anchor ? { where: direction === "in" ? "under" : "after", anchor } : { error: say("no-further") });
};

async function setRoles(some) {
  let field;
  const shared = some[0].fields.roles.filter((name) => some.every((row) => row.fields.roles.includes(name)));
  const values = await inquire(
    "roles",
    (fields) => { field = new RoleField(fields.role, shared, () => {}); },
    (fields, pressed) => (field.settle() ? { error: say("stray-role", { name: fields.role.value }) } : { roles: field.names, how: pressed.value }),
  );
  if (values) await reshape("roles", some, () => values);
}

async function setKind(some) {
  const prepare = (fields) => {
    fields.kind.append(...copyOf("kinds").options);
    fields.kind.value = some[0].fields.kind;
  };
  const values = await inquire("kind", prepare, (fields) => ({ kind: fields.kind.value }));
  if (values) await reshape("kind", some, () => values);
}

async function split() {
  if (!open) return complain({ error: say("caret-first") });
  const document = open.desk.writer.withCaret;
  const answer = await reshape("split", [open], () => ({ document }));
  if (answer) openRow(rowWithId(answer.focus)).focus("start");
}

async function join(some) {
  const [first] = some;
  const second = some[1] ?? rows.slice(rows.indexOf(first) + 1).find((row) => !row.fields.deleted && !row.isBlank);
  if (!second || some.length > 2) return complain({ error: say("join-two") });
  const haveSameRoles = String([...first.fields.roles].sort()) === String([...second.fields.roles].sort());
  if (!haveSameRoles && !confirm(say("join-roles", { first: first.name, second: second.name }))) return;
  if (await reshape("join", [first, second])) openRow(first).focus("end");
}

async function renumber(some) {
  const [row] = some;
  const answer = await inTurn(async () => (
    await saveNow(row, { evenBlank: true }) ? ask("numbers", { rule: row.id }) : { error: say("save-first", { name: row.name }) }
  ));
  if (answer.error || !answer.numbers.length) return complain(answer.error ? answer : { error: say("in-order") });
  const prepare = (fields, finish, dialog) => {
    dialog.querySelector("ul").append(...answer.numbers.map((each) => make("li", {}, `${each.old} → ${each.new}`)));
  };
  if (!await inquire("renumber", prepare, () => true)) return;
  if (await reshape("renumber", [row], () => ({ numbers: answer.numbers.map((each) => `${each.id}:${each.new}`) }))) row.tell("number");
  if (row === open) row.desk.focus();
}

async function deleteOrRestore(some) {
  const live = some.filter((row) => !row.fields.deleted);
  if (!live.length) return reshape("restore", some.slice(0, 1));
  if (!live.every(({ isBlank }) => isBlank) && !confirm(say("delete", { names: live.map(({ name }) => name).join(", ") }))) return;
  const at = rows.indexOf(live[0]);
  const stored = live.filter((row) => row.stored);
  live.filter((row) => !row.stored).forEach(throwAway);
  if (stored.length) await reshape("delete", stored);
  rows.forEach((row) => row.choose(false));
  hooks.onStored();
  rows[Math.min(at, rows.length - 1)]?.handle.focus();
}

// After a paste of numbered paragraphs. The offer lapses at the next keystroke, so that accepting undoes only the paste.
export function offerRules(row, { clipboard, numbers, before }) {
  const accept = (keepNumbers) => async () => {
    const { editor } = row.desk.writer;
    const pasted = editor.getJSON();
    editor.commands.setContent(before);
    const isBlank = row.isBlank;
    const values = () => {
      const place = isBlank ? row.place : placeAfter(row);
      return place.anchor && !place.anchor.id ? { error: say("save-first", { name: place.anchor.name }) } : { ...clipboard, ...asValues(place), keep_numbers: keepNumbers };
    };
    const answer = await reshape("paste", isBlank ? [] : [row], values);
    if (answer) return openRow(rowWithId(answer.focus)).focus("end");
    if (editor.isDestroyed) return;
    editor.commands.setContent(pasted);
    row.desk.writer.options.notices.append(element);
  };
  const element = notice(
    "",
    make("span", {}, say("make-rules", { count: numbers.length })),
    button(say("rules-numbered-here"), accept("")),
    button(say("rules-as-numbered"), accept("yes")),
  );
  element.dataset.untilTyping = "";
  return element;
}

function undo() {
  if (undoTyping()) return;
  const element = notice("", make("span", {}, say("no-undo")), closer());
  element.dataset.untilTyping = "";
  messages.replaceChildren(element);
}

const ACTIONS = { up: step(-1), down: step(1), in: nest("in"), out: nest("out"), roles: setRoles, kind: setKind, split, join, renumber, delete: deleteOrRestore };

export function act(name) {
  const some = targets();
  if (name === "add") addNext(some);
  else if (name === "chapter") addAt({});
  else if (name === "undo") undo();
  else if (name === "redo") redoTyping();
  else if (some.length) ACTIONS[name](some);
  else complain({ error: say("choose-first") });
}
