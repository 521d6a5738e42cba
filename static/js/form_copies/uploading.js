// Sends waiting copies to the server. Each has a key, so however often it is sent, it is stored once.
import { drop, keep, keepUploaded, uploaded, waiting } from "./store.js";

const ADDRESS = "/forms/copies/exchange";
const PATIENCE = 8000;

// The server's own answer, or null.
async function ask(query, body) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE);
  try {
    const options = { method: body ? "POST" : "GET", body, redirect: "manual", signal: abort.signal };
    return await (await fetch(ADDRESS + query, options)).json();
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// Gives {copy} or {problems}, or null where the copy must wait.
export async function upload(copy) {
  const session = await ask("");
  if (session?.person !== copy.person) return null;
  const { person, code, key, stamp, at } = copy;
  const fields = { person, code, key, stamp, at, data: JSON.stringify(copy.data), csrfmiddlewaretoken: session.token };
  const answer = await ask("", new URLSearchParams(fields));
  if (answer?.copy) {
    drop(key);
    const kept = uploaded(person);
    keepUploaded({ ...kept, copies: [answer.copy, ...kept.copies.filter((other) => other.url !== answer.copy.url)] });
  } else if (answer?.problems) {
    if (waiting(person).some((other) => other.key === key)) keep({ ...copy, problems: answer.problems });
  } else {
    return null;
  }
  return answer;
}

export async function uploadAll(person) {
  for (const copy of waiting(person)) if (!copy.problems && !(await upload(copy))) return;
}

export async function fetchLatest(person) {
  const answer = await ask("?copies");
  if (answer?.person === person) keepUploaded({ person, copies: answer.copies, saidIn: answer.saidIn, fetchedAt: Date.now() });
}

export const whoIsSignedIn = async () => (await ask(""))?.person;
