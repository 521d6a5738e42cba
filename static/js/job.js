// Keeps a job's page up to date without reloading it, so that a screen reader keeps its place.
(() => {
  const card = document.getElementById("job");

  async function look() {
    try {
      const answer = await fetch(location.href, { redirect: "manual", cache: "no-store" });
      if (answer.status >= 500) throw new Error("the server is restarting");
      const news = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("job");
      if (!news) return location.reload();
      if (news.innerHTML !== card.innerHTML) card.replaceChildren(...news.childNodes);
      if (["waiting", "running"].includes(news.dataset.state)) setTimeout(look, 1000);
    } catch {
      setTimeout(look, 5000);
    }
  }

  setTimeout(look, 500);
})();
