// Opens a defined term's definition beside it. Whenever that cannot be done, the term is the plain link that it was.
(() => {
  const { book, edition, close } = document.currentScript.dataset;
  const card = document.createElement("div");
  if (!book || !card.showPopover) return;
  Object.assign(card, { className: "term-card", popover: "auto", role: "dialog", tabIndex: -1 });
  const closer = Object.assign(document.createElement("button"), { type: "button", textContent: "×", ariaLabel: close });
  closer.addEventListener("click", () => card.hidePopover());
  document.body.append(card);
  let opener, asked;

  // The edition is named, so a page left open past midnight still gets its own edition's words.
  async function definitionsOf(link) {
    const query = new URLSearchParams({ edition, term: link.textContent });
    const response = await fetch(`${book}definition?${query}`, { signal: AbortSignal.timeout(4000) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return [...page.querySelectorAll("[data-definition]")];
  }

  function place() {
    const box = opener.getBoundingClientRect();
    const left = Math.min(box.left, document.documentElement.clientWidth - card.offsetWidth - 8);
    const fitsOnlyAbove = box.bottom + card.offsetHeight + 8 > innerHeight && box.top > card.offsetHeight + 8;
    card.style.left = `${scrollX + Math.max(8, left)}px`;
    card.style.top = `${scrollY + (fitsOnlyAbove ? box.top - card.offsetHeight - 6 : box.bottom + 6)}px`;
    card.scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a.term");
    // A local instruction from another book uses that book's terms.
    if (!link?.pathname.startsWith(book) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    asked = link;
    const sections = await definitionsOf(link).catch(() => []);
    if (asked !== link) return;
    if (!sections.length) return location.assign(link.href);
    if (!card.contains(link)) {
      card.hidePopover();
      opener = link;
    }
    card.replaceChildren(closer, ...sections);
    card.ariaLabel = link.textContent;
    card.togglePopover(true);
    opener.ariaExpanded = "true";
    place();
    card.focus({ preventScroll: true });
  });

  card.addEventListener("load", place, true); // a picture makes it taller

  card.addEventListener("beforetoggle", (event) => {
    if (event.newState !== "closed") return;
    opener.ariaExpanded = "false";
    if (card.contains(document.activeElement)) opener.focus({ preventScroll: true });
  });
})();
