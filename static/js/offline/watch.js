// On every page. It loads the rest only where a book is kept, or can be.
(async ({ person }) => {
  const cards = document.querySelectorAll("[data-keep]");
  if (!navigator.serviceWorker || !window.caches) {
    for (const card of cards) {
      card.querySelector("[data-offer]").hidden = true;
      card.querySelector("[data-unable]").hidden = false;
    }
  } else if (cards.length || document.getElementById("offline-page") || (await caches.has("lineside"))) {
    (await import("./app.js").catch(() => null))?.start(person); // the signal may go while it loads
  }
})(document.currentScript.dataset);
