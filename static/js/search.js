// Results as you type. Without this script the same forms lead to the search page.
for (const form of document.querySelectorAll("form[data-as-you-type]")) {
  const input = form.elements.q;
  const dropdown = form.querySelector(".found");
  const results = dropdown ?? document.getElementById(form.dataset.results);
  let timer, asking;

  const show = (html) => {
    results.innerHTML = html;
    results.hidden = !html;
    form.querySelector("[role=status]").textContent = results.querySelector(".tally")?.textContent ?? "";
  };

  const askServer = async (query, signal) => {
    const response = await fetch(`${form.dataset.asYouType}?${query}`, { signal, redirect: "error" });
    if (!response.ok) throw new Error(response.statusText);
    return response.text();
  };

  // window.keptBooks is set where a book is kept on this device (offline/app.js).
  const ask = async () => {
    const query = new URLSearchParams(new FormData(form));
    const mine = (asking = new AbortController());
    const kept = window.keptBooks;
    const patience = kept && setTimeout(() => mine.abort(), 2500);
    const answer = kept?.isOffline
      ? kept.search(query)
      : askServer(query, mine.signal).catch(() => kept?.search(query));
    const html = await answer.catch(() => "");
    clearTimeout(patience);
    if (asking !== mine) return;
    show(String(html ?? "")); // after a failure, the results of other words must not stay on show
    if (!dropdown) history.replaceState(null, "", `?${query}&page=1`);
  };

  form.addEventListener("input", () => {
    clearTimeout(timer);
    asking?.abort();
    asking = undefined;
    if (input.value.trim()) timer = setTimeout(ask, 120);
    else show("");
  });
  if (!dropdown) continue;

  form.addEventListener("keydown", (event) => {
    const stops = [input, ...dropdown.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      dropdown.hidden = stops.length === 1;
      stops[(stops.indexOf(document.activeElement) + step + stops.length) % stops.length].focus();
    } else if (event.key === "Escape" && !dropdown.hidden) {
      event.preventDefault();
      input.focus();
      dropdown.hidden = true;
    }
  });
  for (const name of ["pointerdown", "focusin"]) {
    document.addEventListener(name, (event) => {
      if (!form.contains(event.target)) dropdown.hidden = true;
    });
  }
}
