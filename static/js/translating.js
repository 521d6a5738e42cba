// Saving one rule loads the page again, so what is typed beside the others is kept until it is saved too.
// The key has the translation's token, which a save replaces.
for (const form of document.querySelectorAll("form[data-translating]")) {
  for (const field of form.querySelectorAll("[name=title], [name=text]")) {
    const key = `translating:${form.dataset.translating}:${field.name}`;
    field.value = sessionStorage.getItem(key) ?? field.value;
    field.addEventListener("input", () => sessionStorage.setItem(key, field.value));
  }
}
