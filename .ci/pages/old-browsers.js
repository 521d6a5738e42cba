// Fails if a stylesheet, script or template needs more than the browsers in browsers.json have.
// Usage: node old-browsers.js FILE…
import { readFileSync } from "node:fs";

import { faultsIn } from "./faults.js";

const faults = process.argv.slice(2).flatMap((file) => faultsIn(file, readFileSync(file, "utf8")));
if (faults.length) {
  console.log([...faults, "Do without it, or say in .ci/pages/browsers.json why an old browser can."].join("\n"));
  process.exitCode = 1;
}
