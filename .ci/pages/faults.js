// What a file uses that the browsers in browsers.json lack, unless that file says why they can do without.
import { readFileSync } from "node:fs";

import { featuresOfMarkup, featuresOfScript } from "./scripts.js";
import { featuresOfStyles } from "./styles.js";
import { lacking } from "./support.js";

const { oldest, editor, paper, dispensable } = JSON.parse(readFileSync(new URL("browsers.json", import.meta.url)));
const isAmong = (file, beginnings) => beginnings.some((beginning) => file.startsWith(beginning));
const withoutTags = (template) => template.replace(/\{%.*?%\}|\{#.*?#\}/g, "").replace(/\{\{.*?\}\}/g, "0");

function featuresOf(file, source) {
  if (file.endsWith(".css")) return featuresOfStyles(file.startsWith("templates/") ? withoutTags(source) : source);
  return [...featuresOfMarkup(source), ...(file.endsWith(".js") ? featuresOfScript(source) : [])];
}

function faultIn(file, { path, among = [path], error }) {
  if (error) return error;
  const browsers = isAmong(file, editor.files) ? editor.oldest : oldest;
  const missing = among.map((one) => lacking(one, browsers));
  const excuses = ({ features, in: files = [""] }) =>
    isAmong(file, files) && isAmong(`${path}.`, features.map((feature) => `${feature}.`));
  if (!missing.every((some) => some.length) || dispensable.some(excuses)) return undefined;
  return `${path} is not in ${missing[0].map((browser) => `${browser} ${browsers[browser]}`).join(", ")}`;
}

export function faultsIn(file, source) {
  const features = isAmong(file, paper) ? [] : featuresOf(file, source);
  return features.flatMap((feature) => {
    const fault = faultIn(file, feature);
    return fault ? [`${file}:${feature.line}: ${fault}`] : [];
  });
}
