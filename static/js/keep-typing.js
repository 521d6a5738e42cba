// Keeps what an author types on this device until the server has it.
(() => {
  const storageKey = (name) => `typing:${name}`;
  const address = new URL(location);
  if (address.searchParams.has("saved")) {
    localStorage.removeItem(storageKey(address.searchParams.get("saved")));
    address.searchParams.delete("saved");
    history.replaceState(null, "", address); // or a reload would forget newer typing too
  }

  const form = document.querySelector("form[data-typing]");
  if (!form) return;
  const key = storageKey(form.dataset.typing);
  const one = (selector) => form.querySelector(selector);
  // `seen` is kept too: typing restored over a newer save must still be refused as a clash.
  const typed = () => JSON.stringify([...new FormData(form)].filter(([name]) => name !== "csrfmiddlewaretoken"));

  const kept = localStorage.getItem(key);
  if (kept && kept !== typed() && !("refused" in form.dataset)) {
    const values = new URLSearchParams(JSON.parse(kept));
    for (const field of form.elements) {
      if (field.type === "checkbox") field.checked = values.getAll(field.name).includes(field.value);
      else if (values.has(field.name)) field.value = values.get(field.name);
    }
    one("[data-restored]").hidden = false;
    form.elements.text.dispatchEvent(new Event("input"));
  }
  one("[data-forget]").addEventListener("click", () => {
    localStorage.removeItem(key);
    location.assign(location.pathname + location.search); // with a #fragment, the page would not load anew
  });
  form.addEventListener("input", () => localStorage.setItem(key, typed()));

  // Asks for the page first: that shows whether there is a connection and a sign-in, and brings a fresh token.
  let sending = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending) return;
    sending = true;
    localStorage.setItem(key, typed());
    const patience = new AbortController();
    setTimeout(() => patience.abort(), 15000);
    const response = await fetch(location, { cache: "no-store", signal: patience.signal }).catch(() => null);
    const unreachable = !response || response.status >= 500;
    one("[data-offline]").hidden = !unreachable;
    one("[data-lapsed]").hidden = !response?.redirected;
    sending = !unreachable && !response.redirected;
    if (!sending) return;
    const token = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("[name=csrfmiddlewaretoken]");
    if (token) form.elements.csrfmiddlewaretoken.value = token.value;
    form.submit();
  });
  addEventListener("pageshow", () => { sending = false; });
})();
