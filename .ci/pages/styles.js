// The features that a stylesheet uses, as paths in MDN's data.
import { generate, parse, walk } from "css-tree";

import { children, featureAt } from "./support.js";

const FUNCTIONS = new Map(functionsUnder("css.types"));
const UNITS = [
  [/^d(vh|vw|vi|vb|vmin|vmax)$/, "viewport_percentage_units_dynamic"],
  [/^s(vh|vw|vi|vb|vmin|vmax)$/, "viewport_percentage_units_small"],
  [/^l(vh|vw|vi|vb|vmin|vmax)$/, "viewport_percentage_units_large"],
  [/^cq/, "container_query_length_units"],
];

function functionsUnder(path) {
  const below = children(featureAt(path)).flatMap(([name]) => functionsUnder(`${path}.${name}`));
  return [...below.filter(([, deeper]) => deeper.split(".").length < 5), [path.split(".").pop(), path]].sort(
    ([, a], [, b]) => b.split(".").length - a.split(".").length, // of two with one name, the shallower counts
  );
}

export function featuresOfStyles(source) {
  const found = [];
  const use = (node, path) => found.push({ line: node.loc?.start.line ?? 1, path });
  const onParseError = (error) => found.push({ line: error.line, error: error.message });
  const tree = parse(source, { positions: true, parseCustomProperty: true, onParseError });
  const spacedByHand = selectorsSpacedByHand(tree);
  walk(tree, function (node) {
    const property = this.declaration?.property;
    if (this.atrulePrelude && this.atrule.name === "supports") return;
    if (node.type === "Declaration" && this.atrule?.name !== "font-face") use(node, `css.properties.${node.property}`);
    if (node.type === "Identifier" && property) use(node, `css.properties.${property}.${node.name}`);
    if (node.type === "Function" && FUNCTIONS.has(node.name)) use(node, FUNCTIONS.get(node.name));
    if (node.type === "Dimension") use(node, `css.types.length.${UNITS.find(([unit]) => unit.test(node.unit))?.[1] ?? node.unit}`);
    if (node.type.startsWith("Pseudo")) use(node, `css.selectors.${node.name}`);
    if (node.type === "Nth" && node.selector) use(node, "css.selectors.nth-child.of_syntax");
    if (node.type === "Atrule") use(node, `css.at-rules.${node.name}`);
    if (node.type === "Feature") use(node, `css.at-rules.media.${node.name}`);
    if (node.type === "FeatureRange") use(node, "css.at-rules.media.range_syntax");
    if (["Rule", "Atrule"].includes(node.type) && this.rule) use(node, "css.selectors.nesting");
    if (node.type === "Rule") inFlexBoxes(node, spacedByHand).forEach((path) => use(node, path));
  });
  return found;
}

// Some properties came later to flex boxes than to grids.
function inFlexBoxes(rule, spacedByHand) {
  const declared = rule.block.children.toArray().filter((node) => node.type === "Declaration");
  const values = new Map(declared.map((node) => [node.property, generate(node.value)]));
  const paths = [...values]
    .filter(([property, value]) => /^(align|justify)-(items|self|content)$/.test(property) && /^(start|end)$/.test(value))
    .filter(() => /flex/.test(values.get("display")))
    .map(() => "css.properties.align-self.start"); // they all came with this one, which MDN lists
  const hasGap = /flex/.test(values.get("display")) && ["gap", "column-gap", "row-gap"].some((one) => values.has(one));
  const isSpaced = rule.prelude.children?.toArray().every((selector) => spacedByHand.has(generate(selector)));
  return hasGap && !isSpaced ? [...paths, "css.properties.gap.flex_context"] : paths;
}

// Browsers without gaps in flex boxes are those without `inset`: `@supports not (inset: 0)` gives them margins.
function selectorsSpacedByHand(tree) {
  const selectors = new Set();
  walk(tree, function (node) {
    const isFallback = this.atrule?.name === "supports" && generate(this.atrule.prelude) === "not (inset:0)";
    if (isFallback && node.type === "Selector") selectors.add(generate(node));
  });
  return selectors;
}
