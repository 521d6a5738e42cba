// Requests to the server over a link that may be slow, or may stop without failing.
export class Declined extends Error {
  constructor(response) {
    super(`${response.url}: ${response.status}`);
    const isOurs = response.headers.has("Content-Security-Policy"); // not a proxy's answer
    this.needsSignIn = response.type === "opaqueredirect";
    this.isGone = response.status === 404 && isOurs;
    this.isRefused = response.status === 400 && isOurs;
  }
}

// It gives up only when nothing at all has come for `patience` milliseconds, however long the whole takes.
export async function request(url, patience, options = {}) {
  const stop = new AbortController();
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(() => stop.abort(), patience);
  };
  try {
    wait();
    const response = await fetch(url, { redirect: "manual", cache: "no-store", signal: stop.signal, ...options });
    if (response.status !== 200) throw new Declined(response);
    const [reader, pieces] = [response.body.getReader(), []];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      pieces.push(piece.value);
      wait();
    }
    return new Response(new Blob(pieces), { headers: response.headers });
  } finally {
    clearTimeout(timer);
  }
}
