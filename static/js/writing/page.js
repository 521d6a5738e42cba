// What the editor's scripts take from the page, and how they ask the server.
export const settings = document.querySelector("[data-writing]").dataset;

const phrases = document.querySelector("#writing-phrases").content;

// The page holds every phrase, translated. {name} in one is filled from `values`.
export function say(key, values = {}) {
  const phrase = phrases.querySelector(`[data-say="${key}"]`).textContent.trim();
  return phrase.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

export const copyOf = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(words, action) {
  const element = make("button", { type: "button", className: "small" }, words);
  element.addEventListener("click", action);
  return element;
}

export function notice(tone, ...content) {
  const element = make("div", { className: `notice ${tone}` }, ...content);
  element.setAttribute("role", tone === "error" ? "alert" : "status");
  return element;
}

export function afterPause(work, milliseconds = 200) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}

const PATIENCE = 30_000;
let token = document.querySelector("[name=csrfmiddlewaretoken]").value;

function send(address, values) {
  const body = new FormData();
  body.set("csrfmiddlewaretoken", token);
  for (const [name, value] of Object.entries(values)) {
    for (const each of [value ?? []].flat()) body.append(name, each);
  }
  const controller = new AbortController();
  setTimeout(() => controller.abort(), PATIENCE);
  return fetch(new URL(address, new URL(settings.writing, location)), { method: "POST", body, signal: controller.signal });
}

// Signing in again in another tab changes the token.
async function renewToken() {
  const response = await fetch(settings.writing, { cache: "no-store" });
  token = (await response.text()).match(/name="csrfmiddlewaretoken" value="(\w+)"/)?.[1] ?? token;
}

// Never throws: what went wrong is the answer's `error`. A page that is no JSON comes as `html`.
export async function ask(address, values = {}) {
  try {
    let response = await send(address, values);
    if (response.status === 403) response = await renewToken().then(() => send(address, values));
    if (response.redirected) return { error: say("lapsed"), lapsed: true };
    if (response.headers.get("Content-Type") === "application/json") return await response.json();
    if (response.ok) return { html: await response.text() };
    return { error: say({ 400: "too-much", 403: "not-allowed", 404: "gone", 413: "too-much" }[response.status] ?? "unreachable") };
  } catch {
    return { error: say("unreachable") };
  }
}

export function trouble(answer, ...actions) {
  const signIn = answer.lapsed ? [make("a", { href: settings.signIn, target: "_blank" }, say("sign-in"))] : [];
  return notice("error", make("span", {}, answer.error), ...signIn, ...actions);
}
