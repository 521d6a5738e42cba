// On every page. It loads the rest only where a driver's copies are written, listed or stored.
(async (page) => {
  const isStored = Object.keys(localStorage).some((name) => name.startsWith("lineside-cop"));
  const isWanted = document.querySelector("[data-copies]") || (page.person && (await window.caches?.has("lineside")));
  // The signal may go while it loads. What is stored then waits for the next page.
  if (isStored || isWanted) (await import("./app.js").catch(() => null))?.start(page);
})(document.currentScript.dataset);
