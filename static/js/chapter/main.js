// A chapter as one page to write in.
import { copyWithMarkers } from "../writing/clipboard.js";
import { make, notice, say } from "../writing/page.js";
import "./dragging.js";
import { showChoice } from "./controls.js";
import { checkSoon } from "./findings.js";
import { bringBack, keep } from "./keeping.js";
import { offerRules } from "./reshaping.js";
import { isTitled } from "./row.js";
import { container, hooks, open, openRow, rowWithId, rows, showListing } from "./rows.js";
import { choices, inTurn, isBusy, save, showClash, showStatus, throwAway, unsaved } from "./saving.js";
import { noteTypedIn } from "./undoing.js";

const state = JSON.parse(document.getElementById("chapter-state").textContent);

Object.assign(hooks, {
  offerRules,
  near: (row) => row.id ?? (row.place.anchor && hooks.near(row.place.anchor)),
  onTyping(row) {
    noteTypedIn(row);
    document.querySelector("#messages [data-until-typing]")?.remove();
    row.tell("device", ...(keep(row) ? [] : [notice("warning", say("not-kept"))]));
    row.element.classList.add("unsaved");
    row.element.classList.toggle("titled", isTitled(row.typed.kind));
    showStatus();
  },
  onStored() {
    showChoice();
    checkSoon();
  },
  onLeaving(row) {
    if (row.isBlank && rows.includes(row)) throwAway(row);
    else if (row.typed) save(row);
  },
});

showListing(state);
for (const row of bringBack(state.chapters.map(({ id }) => id))) {
  if (row.isBlank) throwAway(row);
  else if (row.clash) showClash(row);
  else row.tell("saving", notice("warning", make("span", {}, say("brought-back")), ...choices(row, say("save-it"))));
  if (row.hasMoreKept) row.tell("more", notice("warning", say("more-kept")));
}
showStatus();

const opened = rowWithId(state.opened);
if (opened && opened !== rows[0]) {
  openRow(opened)?.focus("end");
  opened.element.scrollIntoView({ block: "center" });
}
container.dataset.ready = "";

container.addEventListener("copy", copyWithMarkers);
addEventListener("online", () => unsaved().filter((row) => row !== open).forEach((row) => save(row)));
addEventListener("beforeunload", (event) => {
  if (unsaved().some(({ isHeld }) => !isHeld)) event.preventDefault();
});

// A link is followed once the typing is saved, unless that brings a clash to be read.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([target]):not([href^='#'])");
  if (!link || event.ctrlKey || event.metaKey || !(isBusy() || unsaved().length)) return;
  event.preventDefault();
  const known = rows.map(({ clash }) => clash);
  unsaved().forEach((row) => save(row));
  await inTurn(() => {});
  if (rows.every(({ clash }) => !clash || known.includes(clash))) location.assign(link.href);
});
