// Shows what the checks find beside each rule, a moment after the saving has stopped.
import { afterPause, ask, make } from "../writing/page.js";
import { rows } from "./rows.js";
import { isBusy } from "./saving.js";

let isAsking = false;

async function check() {
  if (isAsking || isBusy()) return checkSoon();
  isAsking = true;
  const { findings } = await ask("findings", { shown: rows.filter(({ id, depth }) => id && !depth).map(({ id }) => id) });
  isAsking = false;
  for (const row of rows) {
    const found = findings?.[row.id] ?? []; // without an answer, none: an old finding may have been mended
    row.tell("findings", ...found.map(({ grade, message }) => make("p", { className: `found ${grade}` }, message)));
  }
}

export const checkSoon = afterPause(check, 1200);
