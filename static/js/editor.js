// The live preview in a rule's form, and the toolbar, picture upload and reference picker of its Markdown.
(() => {
  const form = document.querySelector("form.editor");
  if (!form) return;
  const text = form.elements.text;
  const one = (selector) => form.querySelector(selector);
  const selection = () => text.value.slice(text.selectionStart, text.selectionEnd);

  function put(words) {
    if (text.readOnly) return;
    text.focus();
    // Unlike setRangeText, this keeps the browser's undo history.
    if (!document.execCommand("insertText", false, words)) text.setRangeText(words, text.selectionStart, text.selectionEnd, "end");
    text.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function post(address, values) {
    const body = new FormData();
    body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    for (const [name, value] of Object.entries(values)) body.set(name, value);
    return fetch(address, { method: "POST", body });
  }

  function afterPause(work) {
    let timer;
    return () => { clearTimeout(timer); timer = setTimeout(work, 200); };
  }

  async function preview() {
    const pane = one("[data-preview-pane]");
    const sent = text.value;
    const response = await post(form.dataset.preview, { text: sent, rule: form.dataset.rule }).catch(() => null);
    const html = response?.ok && !response.redirected ? await response.text() : "";
    if (sent === text.value) pane.innerHTML = html; // empty, rather than a preview of some other text
  }
  text.addEventListener("input", afterPause(preview));
  form.addEventListener("mirrored", preview);
  // The visual editor may not have started yet, and its kept document must not win over what is typed here.
  text.addEventListener("input", (event) => { if (event.isTrusted) form.elements.document.value = ""; });
  text.addEventListener("focus", () => {
    one(".source").classList.add("in-use");
    one(".source").classList.remove("folded");
  });
  preview();

  for (const button of form.querySelectorAll("[data-wrap]")) {
    button.addEventListener("click", () => {
      const mark = button.dataset.wrap;
      const [, before, words, after] = selection().match(/^(\s*)(.*?)(\s*)$/s);
      put(before + mark + words + mark + after);
      if (!words) text.selectionStart = text.selectionEnd -= mark.length;
    });
  }
  for (const button of form.querySelectorAll("[data-list]")) {
    button.addEventListener("click", () => {
      text.selectionStart = text.value.slice(0, text.selectionStart).lastIndexOf("\n") + 1;
      const marker = (index) => (button.dataset.list === "numbers" ? `${index + 1}. ` : "- ");
      put(selection().split("\n").map((line, index) => marker(index) + line).join("\n"));
    });
  }
  one("[data-table]").addEventListener("click", () => put(`${selection()}\n\n|  |  |\n| --- | --- |\n|  |  |\n`));

  const file = one("[type=file]");
  one("[data-picture]").addEventListener("click", () => file.click());
  file.addEventListener("change", async () => {
    const error = one("[data-tool-error]");
    const result = await post(form.dataset.images, { image: file.files[0] })
      .then((response) => response.json())
      .catch(() => ({ error: error.dataset.toolError }));
    file.value = "";
    error.textContent = result.error ?? "";
    if (result.error) return;
    const start = text.selectionStart + 2;
    const words = selection() || one("[data-picture]").dataset.picture;
    put(`![${words}](${result.address})`);
    text.setSelectionRange(start, start + words.length);
  });

  const picker = one(".picker");
  const query = picker.querySelector("input");
  function showPicker(shown) {
    picker.hidden = !shown;
    one("[data-reference]").setAttribute("aria-expanded", shown);
    (shown ? query : text).focus();
  }
  one("[data-reference]").addEventListener("click", () => showPicker(picker.hidden));
  picker.addEventListener("keydown", (event) => {
    if (event.key === "Escape") showPicker(false);
    if (event.key === "Enter" && event.target === query) {
      event.preventDefault();
      picker.querySelector("button")?.click();
    }
  });
  query.addEventListener("input", afterPause(async () => {
    const asked = query.value;
    const { suggestions } = await fetch(`${form.dataset.references}?${new URLSearchParams({ q: asked })}`)
      .then((response) => response.json())
      .catch(() => ({ suggestions: [] }));
    if (asked !== query.value) return;
    picker.querySelector("ul").replaceChildren(...suggestions.map((suggestion) => {
      const item = document.createElement("li");
      const button = item.appendChild(Object.assign(document.createElement("button"), { type: "button", textContent: suggestion.label }));
      button.addEventListener("click", () => { showPicker(false); put(suggestion.text); });
      return item;
    }));
  }));
})();
