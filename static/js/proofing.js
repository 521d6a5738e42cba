// The proofing page's keys, and bringing the rule and its place into sight. Every step works without this.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);

  function bringIntoSight(element) {
    const scroller = element?.closest(".scroller");
    if (!scroller) return;
    const box = element.getBoundingClientRect();
    const frame = scroller.getBoundingClientRect();
    scroller.scrollTop += box.top - frame.top - Math.max(12, (frame.height - box.height) / 3);
    scroller.scrollLeft += box.left - frame.left - 8;
  }

  // In a long rule, the one paragraph, item or row that a doubt's words stand in.
  function paragraphWith(words) {
    const letters = (text) => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
    const wanted = letters(words).slice(0, 40);
    const parts = all(".current .text p, .current .text li, .current .text tr");
    const found = parts.filter((part) => wanted && letters(part.textContent).includes(wanted));
    return parts.length > 1 && found.length === 1 ? found[0] : null;
  }

  const showPlace = () => bringIntoSight(one(".source-pane .of-doubt") || one(".source-pane .of-rule"));
  const doubted = paragraphWith(one("[data-words]")?.dataset.words || "");
  doubted?.classList.add("doubted");
  const showRule = () => bringIntoSight(doubted || one(".proof-rule.current"));
  if (location.search && !one("[role=alert]")) one(".proof-bar").scrollIntoView();
  showPlace();
  showRule();
  for (const picture of all(".source-pane img")) picture.addEventListener("load", showPlace);
  window.addEventListener("load", showRule);

  const keysOn = one("[data-keys-on]");
  keysOn.checked = !localStorage.proofingKeysOff;
  keysOn.addEventListener("change", () => { localStorage.proofingKeysOff = keysOn.checked ? "" : "1"; });

  // A second press while the page is on its way would act on a doubt that is no longer the one in hand.
  let isSending = false;
  window.addEventListener("pageshow", () => { isSending = false; });
  document.addEventListener("submit", (event) => {
    if (isSending) event.preventDefault();
    isSending = true;
  });

  function closePanels(except) {
    for (const panel of all(".tool[open], .menu[open]")) if (panel !== except) panel.open = false;
  }

  function press(control) {
    control.focus();
    if (control.matches("input")) return;
    control.click();
    const panel = control.closest("details[open]");
    if (panel) (panel.querySelector("[name=at]:checked") || panel.querySelector("input:not([type=hidden]), button"))?.focus();
  }

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      event.target.closest?.("details[open]")?.querySelector("summary").focus();
      closePanels();
    }
    const isTyping = event.target.matches?.("textarea, select, input:not([type=checkbox]):not([type=radio])");
    if (isTyping || isSending || !keysOn.checked || event.ctrlKey || event.metaKey || event.altKey) return;
    const control = all("[data-key]").find((each) => each.dataset.key === event.key);
    if (!control || (event.repeat && !control.matches("a"))) return;
    event.preventDefault();
    press(control);
  });
  for (const control of all("[data-key]")) control.setAttribute("aria-keyshortcuts", control.dataset.key);

  let lastTicked = null;
  function tick(box, isRange) {
    const boxes = all("[name=ticked]");
    if (isRange && lastTicked) {
      const ends = [boxes.indexOf(lastTicked), boxes.indexOf(box)];
      for (const each of boxes.slice(Math.min(...ends), Math.max(...ends) + 1)) each.checked = box.checked;
    }
    lastTicked = box;
    const count = boxes.filter((each) => each.checked).length;
    const tally = one("[data-ticked]");
    tally.textContent = `${count} ${tally.dataset.ticked}`;
    tally.hidden = !count;
  }

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.name === "ticked") tick(target, event.shiftKey);
    if (target.closest(".tool > summary, .menu > summary")) closePanels(target.closest("details"));
    const address = target.closest("[data-href]")?.dataset.href;
    if (address && !target.closest("a, label") && getSelection().isCollapsed) location.assign(address);
  });

  // The number follows the chosen word, until the author types one.
  let suggested = "";
  document.addEventListener("change", ({ target }) => {
    if (target.name !== "at") return;
    const number = target.form.elements.number;
    if (number.value === suggested) number.value = target.dataset.number;
    suggested = target.dataset.number;
  });
})();
