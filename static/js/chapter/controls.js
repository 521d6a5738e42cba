// What clicks and keys do on the chapter page.
import { say } from "../writing/page.js";
import { roving } from "../writing/toolbar.js";
import { act } from "./reshaping.js";
import { rowAt } from "./row.js";
import { closeRow, container, open, openRow, rows, stopAt } from "./rows.js";
import { save, throwAway, unsaved } from "./saving.js";

const IS_MAC = /Mac|iP/.test(navigator.platform);
const MOVES = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "out", ArrowRight: "in" };
const shaping = document.querySelector(".shaping");
let lastChosen = null;

export function showChoice() {
  const chosen = rows.filter(({ isChosen }) => isChosen);
  document.getElementById("chosen").textContent = chosen.length ? say("chosen", { count: chosen.length }) : "";
  const restores = chosen.length && chosen.every((row) => row.fields.deleted);
  shaping.querySelector("[data-act=delete]").textContent = say(restores ? "restore-it" : "delete-it");
}

function choose(row, extend) {
  const ends = [row, extend && rows.includes(lastChosen) ? lastChosen : row].map((each) => rows.indexOf(each));
  if (extend) rows.forEach((each, at) => each.choose(Math.min(...ends) <= at && at <= Math.max(...ends)));
  else (lastChosen = row).choose(!row.isChosen);
  showChoice();
}

function chooseNone() {
  rows.filter(({ isChosen }) => isChosen).forEach((row) => row.choose(false));
  lastChosen = null;
  showChoice();
}

function saveAll() {
  open?.desk.roles.settle();
  unsaved().forEach((row) => save(row, { insists: row === open }));
}

function goTo(row, side) {
  const others = side > 0 ? rows.slice(rows.indexOf(row) + 1) : rows.slice(0, rows.indexOf(row)).reverse();
  const next = others.find((each) => !each.fields.deleted);
  if (next) openRow(next).focus(side > 0 ? "start" : "end");
  return Boolean(next);
}

function onHandle(row, { key, shiftKey }) {
  const next = rows[{ ArrowUp: rows.indexOf(row) - 1, ArrowDown: rows.indexOf(row) + 1, Home: 0, End: rows.length - 1 }[key]];
  if (next) {
    if (shiftKey && !row.isChosen) lastChosen = row;
    if (shiftKey) choose(next, true);
    next.handle.focus();
  } else if (key === "Enter") {
    chooseNone();
    openRow(row)?.focus("end");
  } else if (key === "Escape") chooseNone();
  else if (key === "Delete") act("delete");
  else if (key === "@") act("roles");
  else return false;
  return true;
}

function inTitle(row, { key, shiftKey }) {
  const { writer } = row.desk;
  if (shiftKey) return false;
  if (key === "ArrowUp") return goTo(row, -1);
  if (key !== "Enter" && key !== "ArrowDown") return false;
  if (!writer.editor.isEmpty || !row.element.classList.contains("titled")) writer.focus("start");
  else if (key === "Enter") act("add");
  else goTo(row, 1);
  return true;
}

function inText(row, { key, shiftKey }) {
  const { view } = row.desk.writer.editor;
  const { selection: { $head, empty }, doc } = view.state;
  const isAtStart = empty && $head.pos === 1;
  if (key === "@" && isAtStart) return row.desk.pickRole() ?? true;
  if (shiftKey || !empty || $head.depth > 1) return false;
  if (key === "Backspace" && row.isBlank && doc.content.size === 2 && !$head.parent.attrs.marker) return goTo(row, -1) || (throwAway(row), true);
  if (key === "ArrowDown" && $head.indexAfter(0) === doc.childCount && view.endOfTextblock("down")) return goTo(row, 1);
  if (key !== "ArrowUp" || $head.index(0) || !view.endOfTextblock("up")) return false;
  return row.desk.title.hidden ? goTo(row, -1) : (row.desk.title.focus(), true);
}

function onKey(event) {
  const { key, target, shiftKey, altKey } = event;
  const row = rowAt(target);
  const command = (IS_MAC ? event.metaKey : event.ctrlKey) && !altKey;
  if (event.isComposing || target.closest("dialog")) return false;
  if (command && key.toLowerCase() === "s") return saveAll() ?? true;
  if (command && key === "Enter") return act(shiftKey ? "split" : "add") ?? true;
  const throughTime = command && { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
  if (throughTime && !target.matches("input, textarea")) return act(throughTime) ?? true;
  if (!row) return false;
  if (command && !shiftKey && key.toLowerCase() === "j") return act("join") ?? true;
  if (shiftKey && (IS_MAC ? event.ctrlKey : altKey) && MOVES[key]) return act(MOVES[key]) ?? true;
  if (command) return false;
  if (target === row.handle) return onHandle(row, event);
  if (row !== open) return false;
  if (key === "Escape" && target.getAttribute("aria-expanded") !== "true") {
    const stays = row.isBlank ? rows[rows.indexOf(row) - 1] : row;
    if (target === row.desk.roles.input && row.desk.returnsToText) row.desk.writer.focus();
    else {
      stays?.handle.focus();
      closeRow();
    }
    return true;
  }
  if (target === row.desk.title) return inTitle(row, event);
  if (key === "Enter" && target === row.desk.number) return row.desk.focus() ?? true;
  return target === row.desk.writer.editor.view.dom && inText(row, event);
}

addEventListener("keydown", (event) => {
  if (!onKey(event)) return;
  event.preventDefault();
  event.stopPropagation();
}, true);

container.addEventListener("focusin", ({ target }) => {
  const row = rowAt(target);
  if (target === row?.handle) stopAt(row);
});

container.addEventListener("click", (event) => {
  const { target } = event;
  const row = rowAt(target);
  if (!row || row.notices.contains(target)) return;
  if (target === row.handle || (row.fields.deleted && !row.typed)) return choose(row, event.shiftKey);
  chooseNone();
  if (row === open) return;
  const [isInText, isInTitle] = [row.text, row.heading].map((part) => part.contains(target));
  const desk = openRow(row, isInText ? event : undefined);
  if (target.matches(".number")) desk.number.focus();
  else if (target.matches(".role")) desk.pickRole();
  else if (target.matches(".kind")) desk.kind.focus();
  else if (isInTitle) desk.title.focus();
  else if (isInText) desk.writer.focus();
  else desk.focus("end");
});

shaping.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
document.addEventListener("click", ({ target }) => {
  const name = target.closest("[data-act]")?.dataset.act;
  if (name === "save") saveAll();
  else if (name) act(name);
});
// Not on the click: a selection or a double click that ends outside the rule also gives one.
document.addEventListener("mousedown", ({ target }) => target.matches("main, body, .columns") && closeRow());
roving(shaping);
