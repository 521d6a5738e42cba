// The check for old browsers finds what it is there to find.
import assert from "node:assert/strict";
import { test } from "node:test";

import { faultsIn } from "./faults.js";

const TOO_NEW = {
  "static/css/new.css": [
    "a { color: light-dark(#000, #fff) }",
    "a { --ink: color-mix(in srgb, red, blue) }",
    "a { color: oklch(.4 .1 20) }",
    "a:has(b) { color: red }",
    "a:focus-visible { color: red }",
    "a { & b { color: red } }",
    "a { b { color: red } }",
    "a { height: 100dvh }",
    "a { inset: 0 }",
    "a { margin-inline: 0 }",
    "a { aspect-ratio: 1 }",
    "a { overflow: clip }",
    "a { display: flex; gap: 1rem }",
    "a { display: flex; align-items: end }",
    "@container (min-width: 1px) { a { color: red } }",
    "@layer base { a { color: red } }",
    "@media (width < 40rem) { a { color: red } }",
  ],
  "static/js/new.js": [
    "list.at(-1);",
    "list.findLast(Boolean);",
    "list.toSorted();",
    "structuredClone(list);",
    "Object.hasOwn(list, 0);",
    "AbortSignal.timeout(1);",
    "crypto.randomUUID();",
    "/(?<=a)b/.test(text);",
    "new RegExp('(?<!a)b');",
    "/a/d.test(text);",
    "/a/v.test(text);",
    "new Worker('a.js', { type: 'module' });",
    "form.requestSubmit();",
    "event.submitter;",
    "navigator.locks.query();",
    "new BroadcastChannel('a');",
    "box.showModal();",
    "await fetch('/');",
    "class A { #own() {} }",
  ],
  "templates/new.html": ["<dialog></dialog>", "<div popover></div>", "<p inert></p>"],
};
const OLD_ENOUGH = {
  "static/css/new.css": [
    "a { display: grid; gap: 1rem; align-items: end; width: min(1rem, 2vw) }",
    "a { display: flex; gap: 1rem } @supports not (inset: 0) { :where(a) > * { margin: 1rem } }",
  ],
  "static/js/new.js": ["const time = copy?.at ?? text.replaceAll('a', 'b');"],
  "static/js/writing/new.js": ["list.at(-1);"],
  "templates/new.html": ['<details open class="popover"></details>'],
};

for (const [examples, isFaulty] of [[TOO_NEW, true], [OLD_ENOUGH, false]]) {
  for (const [file, sources] of Object.entries(examples)) {
    for (const source of sources) test(source, () => assert.equal(faultsIn(file, source).length > 0, isFaulty));
  }
}
