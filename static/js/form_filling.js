// The filling screen: opens blanks, moves by keyboard, and shows what the server finds as the signaller types.
(() => {
  const form = document.querySelector(".filling");
  const TYPING_PAUSE = 400;
  const CLOCK_INTERVAL = 4000;
  const CONTROLS = "input:not([type=hidden]), select, textarea";
  const field = (key) => document.getElementById(`field-${key}`);
  const prefill = (name) => form.elements[`_was:${name}`];
  const isPrefilled = (control) => control.value && prefill(control.name)?.value === control.value;
  const isShown = (control) => control.getClientRects().length > 0 && !control.closest("details:not([open]) > :not(summary)");
  const finish = form.querySelector(".filling-bar .primary");
  const standstill = field("_standstill");
  let timer, latest = 0;

  // A shut blank is disabled: it is not sent, and keeps what was typed in case it opens again.
  function openAndShut() {
    for (const line of form.querySelectorAll(".line")) {
      const tick = line.querySelector(".line-tick input");
      const isShut = Boolean(tick && !tick.checked);
      line.classList.toggle("shut", isShut);
      line.classList.toggle("ticked", Boolean(tick?.checked));
      for (const control of line.querySelectorAll(CONTROLS)) {
        control.disabled = "closed" in line.dataset || (isShut && control !== tick);
      }
    }
  }

  function showProblems(problems) {
    const shown = problems.filter((problem) => !problem.omission || "refused" in form.dataset);
    for (const line of form.querySelectorAll(".line")) {
      const messages = shown.filter((problem) => line.contains(field(problem.keys[0]))).map((problem) => problem.message);
      const box = line.querySelector(".field-error");
      if (box.textContent === messages.join("")) continue; // or a screen reader would say it again
      box.replaceChildren(...messages.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
    }
    for (const control of form.querySelectorAll(`.line :is(${CONTROLS})`)) {
      control.setAttribute("aria-invalid", shown.some((problem) => problem.keys.includes(control.name)));
    }
  }

  function showRevocable(select, revocable) {
    const chosen = select.value;
    const offered = new Map(revocable);
    if (chosen && !offered.has(chosen)) offered.set(chosen, chosen);
    if ([...offered.keys()].join() === [...select.options].slice(1).map((option) => option.value).join()) return;
    select.replaceChildren(select.options[0], ...[...offered].map(([value, label]) => new Option(label, value)));
    select.value = chosen;
  }

  // A box keeps its tick, and the keyboard, only if it is for the very same order or question. A new one has neither.
  function repaint(panel, html) {
    if (!panel || panel.shownHtml === html) return;
    const ticked = [...panel.querySelectorAll(":checked")].map((box) => box.id);
    const focused = panel.contains(document.activeElement) && document.activeElement.id;
    panel.innerHTML = panel.shownHtml = html;
    for (const box of panel.querySelectorAll("input")) box.checked = ticked.includes(box.id);
    if (focused) document.getElementById(focused)?.focus();
  }

  function show(answer) {
    const sent = String(new URLSearchParams(new FormData(form)));
    for (const line of form.querySelectorAll(".line")) line.toggleAttribute("data-closed", answer.closed.includes(line.dataset.item));
    openAndShut();
    // What has just opened or closed changes what is sent, so this answer's findings are out of date.
    if (sent !== String(new URLSearchParams(new FormData(form)))) return check();
    for (const output of form.querySelectorAll("output")) output.value = answer.computed[output.dataset.key];
    for (const [key, text] of Object.entries(answer.prefilled)) {
      if (field(key).value === prefill(key).value && field(key).value !== text) field(key).value = prefill(key).value = text;
    }
    for (const select of form.querySelectorAll("[data-revocable]")) showRevocable(select, answer.revocable);
    repaint(form.querySelector("[data-held]"), answer.held);
    repaint(form.querySelector("[data-questions]"), answer.questions);
    if (standstill) standstill.parentElement.hidden = !answer.standstill;
    showProblems(answer.problems);
  }

  // With no server to say which lines apply, a driver must be able to write any of them.
  function openEveryLine() {
    for (const line of form.querySelectorAll("[data-closed]")) line.removeAttribute("data-closed");
    openAndShut();
  }

  async function check() {
    clearTimeout(timer);
    const turn = ++latest;
    const asking = { method: "POST", body: new URLSearchParams(new FormData(form)) };
    const answer = form.dataset.check && (await fetch(form.dataset.check, asking).then((got) => got.json()).catch(() => null));
    if (turn !== latest) return;
    form.querySelector("[data-unchecked]").hidden = Boolean(answer);
    if (!form.dataset.copyOf) timer = setTimeout(check, CLOCK_INTERVAL); // keeps the time, and what the train holds, up to date
    if (answer) show(answer);
    else if (form.dataset.copyOf) openEveryLine();
  }

  // Enter never issues by accident: it passes on, over what is already filled in.
  // Nor does it ever stop at a box that ends an order or confirms a question: those take Tab, or the pointer.
  function stops() {
    const all = form.querySelectorAll(`.filling-title select, .lines :is(${CONTROLS}, summary), .filling-bar :is(input, .primary)`);
    return [...all].filter((control) => !control.disabled && isShown(control));
  }

  function focusAfter(current) {
    const all = stops();
    if (current.closest(".filling-side")) return finish.focus();
    all.slice(all.indexOf(current) + 1).find((control) => !isPrefilled(control))?.focus();
  }

  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      if (standstill && isShown(standstill) && !standstill.checked) standstill.focus();
      else finish.click();
    } else if (event.target.matches("input, select, summary")) {
      event.preventDefault();
      focusAfter(event.target);
    } else if (event.repeat) {
      event.preventDefault();
    }
  });

  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(check, TYPING_PAUSE);
  });

  form.addEventListener("change", (event) => {
    openAndShut();
    if (event.target.matches(".line-tick :checked")) event.target.closest(".line").querySelector(`.line-body :is(${CONTROLS})`)?.focus();
    check();
  });

  form.addEventListener("click", (event) => {
    if (event.target.matches(".tickable .sentence, .spare-hint")) event.target.closest(".line").querySelector(".line-tick input").click();
  });

  openAndShut();
  const invalid = stops().find((control) => control.getAttribute("aria-invalid") === "true");
  const empty = stops().find((control) => !control.value || control.type === "checkbox");
  (invalid ?? form.querySelector("[data-refusal]:not([hidden])") ?? empty)?.focus();
  timer = setTimeout(check, CLOCK_INTERVAL);
})();
