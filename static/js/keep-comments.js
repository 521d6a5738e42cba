// Keeps every comment being typed on a page, in this tab, while another form of that page is sent.
const plain = (words) => words.normalize().replace(/\s+/g, " ").trim();

// Words that were sent count as saved only once the page shows them: sending can fail.
const isShown = (words) =>
  [...document.querySelectorAll(".typed")].some((said) => plain(said.textContent).includes(plain(words)));

function restore(field, key) {
  const kept = JSON.parse(sessionStorage.getItem(key));
  if (!kept) return;
  if (kept.sent && isShown(kept.words)) {
    sessionStorage.removeItem(key);
    return;
  }
  field.value = kept.words;
  field.closest("details")?.setAttribute("open", "");
}

for (const field of document.querySelectorAll("[data-keep-as]")) {
  const key = `comment:${field.dataset.keepAs}`;
  const keep = (sent) => {
    if (field.value.trim()) sessionStorage.setItem(key, JSON.stringify({ words: field.value, sent }));
    else sessionStorage.removeItem(key);
  };
  restore(field, key);
  field.addEventListener("input", () => keep(false));
  field.form.addEventListener("submit", () => keep(true));
}
