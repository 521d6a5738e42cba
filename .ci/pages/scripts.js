// The features that a script uses, as paths in MDN's data.
import { Linter } from "eslint";

import { children, data, featureAt, isInSomeUse } from "./support.js";

const OWNERS = ["javascript.builtins", "api"];
const INSTANCES = { navigator: "Navigator", document: "Document", window: "Window", crypto: "Crypto" };
// Only names that these have are looked for: a script's own `handle` is not that of some rare interface.
const EVERYDAY = /^javascript|^api\.(HTML\w*Element|Element|Node|Document|Window|Navigator|(Submit|Toggle|Input|Keyboard|Mouse|Pointer|Clipboard|Drag)?Event|URL\w*|Re(sponse|quest)|Blob|Abort\w+|FormData|Headers|ReadableStream|Range|Selection|Cache\w*|ServiceWorker\w*)\./;
const MEMBERS = new Map();
for (const root of OWNERS) {
  for (const [owner, members] of children(featureAt(root))) {
    for (const [name, feature] of children(members).filter(([, one]) => one.__compat)) {
      if (isInSomeUse(feature)) MEMBERS.set(name, [...(MEMBERS.get(name) ?? []), `${root}.${owner}.${name}`]);
    }
  }
}

const isKnown = (path) => featureAt(path)?.__compat;
const asGlobal = (name) => [...OWNERS, "api.Window"].map((root) => `${root}.${name}`).find(isKnown);

function asMemberOf(object, name) {
  const owner = INSTANCES[object] ?? object;
  const paths = OWNERS.flatMap((root) => [`${root}.${owner}.${name}_static`, `${root}.${owner}.${name}`]);
  return paths.find(isKnown) ?? (object === "window" && asGlobal(name));
}

// A script does not say what type a value has, so a member is given with `among`: it is too new if all of those are.
export function featuresOfScript(source) {
  const found = [];
  const use = (node, path, among) => path && found.push({ line: node.loc.start.line, path, among });
  const pattern = (node, text) => /\(\?<[=!]/.test(text) && use(node, "javascript.regular_expressions.lookbehind_assertion");
  const create = ({ sourceCode }) => ({
    MemberExpression(node) {
      if (node.computed) return;
      const { name } = node.property;
      const exact = node.object.type === "Identifier" && asMemberOf(node.object.name, name);
      const isData = node.object.property?.name === "dataset";
      const isCalled = node.parent.callee === node;
      const among = (MEMBERS.get(name) ?? []).filter((path) => isCalled || !/\.(Array|String|TypedArray|Iterator|Set|Map)\./.test(path) || /^(size|length)$/.test(name));
      if (exact) use(node, exact);
      else if (!isData && among.some((path) => EVERYDAY.test(path))) use(node, `.${name}`, among);
    },
    Literal: (node) => pattern(node, node.regex?.pattern ?? String(node.value)),
    TemplateElement: (node) => pattern(node, node.value.raw),
    'Property[key.name="type"][value.value="module"]': (node) => use(node, "api.Worker.Worker.ecmascript_modules"),
    Program(node) {
      const { through, variables } = sourceCode.getScope(node);
      const builtIn = variables.filter((one) => !one.defs.length).flatMap((one) => one.references);
      for (const { identifier } of [...through, ...builtIn]) use(identifier, asGlobal(identifier.name));
    },
  });
  // The syntax of 2021 is the newest that all of these browsers read.
  const errors = new Linter().verify(source, {
    languageOptions: { ecmaVersion: 2021 },
    linterOptions: { noInlineConfig: true },
    plugins: { uses: { rules: { features: { create } } } },
    rules: { "uses/features": "error" },
  });
  return [...found, ...errors.filter((one) => one.fatal).map(({ line, message }) => ({ line, error: message }))];
}

// Elements and attributes, in a template or in a script's markup.
export function featuresOfMarkup(source) {
  return [...source.matchAll(/<([a-z]+)(?=[\s>])([^<>`]*)/g)].flatMap(({ 1: element, 2: rest, index }) => {
    const line = source.slice(0, index).split("\n").length;
    const attributes = rest.replace(/"[^"]*"|\{%.*?%\}|\{\{.*?\}\}/gs, " ").match(/[a-z-]+/g) ?? [];
    const paths = attributes.map((name) =>
      data.html.elements[element]?.[name] ? `html.elements.${element}.${name}` : `html.global_attributes.${name}`,
    );
    const type = /type="([a-z-]+)"/.exec(rest)?.[1];
    return [`html.elements.${element}`, `html.elements.${element}.type${element === "input" ? "_" : "."}${type}`, ...paths].map((path) => ({ line, path }));
  });
}
