// Keeps the live board, or the banner over a dictation, up to date, and says loudly when it cannot.
(() => {
  const INTERVAL = 1500;
  const PATIENCE = 10000; // a slow answer is still taken, though the alarm is up by then
  const STALE_AFTER = 5000;
  const board = document.querySelector("[data-board]");
  const alarm = document.querySelector("[data-alarm]");
  const title = document.title;
  let stamp = board.dataset.board;
  let heard = Date.now();
  let trouble = "";
  let isAsking = false;

  // What the signaller has unfolded, and where the keyboard is, outlast the update.
  function replace(html) {
    const unfolded = [...board.querySelectorAll(".crowded details[open]")].map((details) => details.id);
    const focused = board.contains(document.activeElement) && document.activeElement.id;
    if (board.shownHtml === html) return;
    board.innerHTML = board.shownHtml = html;
    for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  function showAlarm() {
    const isStale = trouble === "signed-out" || Math.abs(Date.now() - heard) > STALE_AFTER;
    if (isStale) {
      for (const why of alarm.querySelectorAll("[data-why]")) why.hidden = why.dataset.why !== (trouble || "silent");
      const time = new Date(heard).toLocaleTimeString("en-GB");
      if (alarm.querySelector("[data-heard]").textContent !== time) alarm.querySelector("[data-heard]").textContent = time;
    }
    alarm.hidden = !isStale;
    board.classList.toggle("stale", isStale);
    document.title = isStale ? `${alarm.querySelector("strong").textContent} ${title}` : title;
  }

  async function ask() {
    if (isAsking) return;
    isAsking = true;
    const [asked, abort] = [Date.now(), new AbortController()];
    const timer = setTimeout(() => abort.abort(), PATIENCE);
    try {
      const options = { headers: { "Board-Stamp": stamp }, cache: "no-store", redirect: "manual", signal: abort.signal };
      const response = await fetch(location.href, options);
      const answered = response.ok && response.headers.get("Board-Stamp"); // a proxy's own page has none
      if (answered && response.status === 200) replace(await response.text());
      if (answered) [stamp, heard] = [answered, asked];
      trouble = response.type === "opaqueredirect" ? "signed-out" : "";
    } catch {
      trouble = "";
    }
    clearTimeout(timer);
    isAsking = false;
    showAlarm();
  }

  setInterval(ask, INTERVAL);
  setInterval(showAlarm, 500);
  for (const event of ["visibilitychange", "online", "pageshow"]) addEventListener(event, ask, true);
})();
