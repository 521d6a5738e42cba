// Dragging rules by their handles, with a mouse or a finger. Dragged to the right, they go under a rule.
import { moveTo } from "./reshaping.js";
import { rowAt } from "./row.js";
import { container, endOf, placeAfter, rows } from "./rows.js";

const SLACK = 6; // pixels that a click may wander
const INDENT = 48;
const EDGE = 70;
let drag = null;

function placeAt(x, y) {
  const row = rows.find(({ element }) => element.getBoundingClientRect().bottom > y) ?? rows[rows.length - 1];
  const at = rows.indexOf(row);
  if (drag.rows.some((each) => rows.indexOf(each) <= at && at < endOf(each))) return {};
  const { top, height } = row.element.getBoundingClientRect();
  if (y < top + height / 2) return { row, mark: "before", place: { where: "before", anchor: row } };
  const next = placeAfter(row);
  const place = next.where === "after" && x - drag.x > INDENT ? { where: "under", anchor: row } : next;
  return drag.rows.includes(place.anchor) ? {} : { row, mark: place.where === "after" ? "after" : "under", place };
}

function aim(target) {
  drag.target?.row?.element.removeAttribute("data-drop");
  drag.target = target;
  target.row?.element.setAttribute("data-drop", target.mark);
}

function finish(isDropped) {
  if (!drag) return;
  const { target, rows: dragged, isMoving } = drag;
  aim({});
  drag = null;
  container.classList.remove("dragging");
  if (!isMoving) return;
  const swallow = (event) => event.stopPropagation(); // the click that ends a drag chooses nothing
  addEventListener("click", swallow, true);
  setTimeout(() => removeEventListener("click", swallow, true));
  if (isDropped && target?.place) moveTo(dragged, () => target.place);
}

container.addEventListener("pointerdown", (event) => {
  const row = rowAt(event.target);
  if (event.button || event.target !== row?.handle) return;
  drag = { x: event.clientX, y: event.clientY, rows: row.isChosen ? rows.filter(({ isChosen }) => isChosen) : [row] };
  row.handle.setPointerCapture(event.pointerId);
});

container.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
  if (!drag || (!drag.isMoving && Math.hypot(x - drag.x, y - drag.y) < SLACK)) return;
  drag.isMoving = true;
  container.classList.add("dragging");
  if (y > innerHeight - EDGE) scrollBy(0, 14);
  if (y < document.querySelector(".bar").getBoundingClientRect().bottom) scrollBy(0, -14);
  aim(placeAt(x, y));
});

container.addEventListener("pointerup", () => finish(true));
container.addEventListener("pointercancel", () => finish(false));
addEventListener("keydown", ({ key }) => key === "Escape" && finish(false));
