// Builds HTML in which every value is text, unless it is itself markup.
class Markup {
  constructor(text) {
    this.text = text;
  }
  toString() {
    return this.text;
  }
}

function asMarkup(value) {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(asMarkup).join("");
  return String(value || (value === 0 ? 0 : "")).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const html = (strings, ...values) => new Markup(String.raw({ raw: strings }, ...values.map(asMarkup)));

// Only for what the server rendered.
export const trusted = (text) => new Markup(text ?? "");

export const roleTags = (rule) =>
  (rule.roles ?? []).map(([name, hue]) => html`<span class="role hue-${hue}">${name}</span> `);

let phrases = {};
export const usePhrases = (given) => (phrases = given ?? {});
export const say = (name, values = {}) => (phrases[name] ?? name).replace(/\{(\w+)\}/g, (_, key) => values[key]);
