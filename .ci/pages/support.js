// Asks MDN's browser-compat-data whether the oldest browsers that Lineside supports have a feature.
import { createRequire } from "node:module";

export const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

const isWhole = (one) => !one.flags && !one.prefix && !one.alternative_name && !one.version_removed;
const asNumber = (version) => {
  const [major, minor = 0] = String(version).replace("≤", "").split(".").map(Number);
  return major * 100 + minor;
};

// The version from which a browser has had it, if only in part; Infinity if it has not.
function since(feature, browser) {
  const statements = [feature.__compat.support[browser] ?? []].flat().filter((one) => !one.flags && !one.prefix);
  if (!statements.some((one) => isWhole(one) && asNumber(one.version_added))) return Infinity;
  return Math.min(...statements.filter((one) => !one.alternative_name).map((one) => asNumber(one.version_added) || Infinity));
}

export const featureAt = (path) => path.split(".").reduce((node, key) => node?.[key], data);

// Those of `oldest` ({chrome: "88"}) that lack the feature at `path`. None, if MDN does not know it.
export function lacking(path, oldest) {
  const feature = featureAt(path);
  if (!feature?.__compat) return [];
  return Object.keys(oldest).filter((browser) => since(feature, browser) > asNumber(oldest[browser]));
}

export const isInSomeUse = (feature) =>
  ["chrome", "firefox", "safari"].filter((browser) => since(feature, browser) < Infinity).length > 1;

export const children = (node) => Object.entries(node ?? {}).filter(([name]) => name !== "__compat");
