// Roles as tags, and the field in which they are picked by typing.
import { suggesting } from "../writing/choosing.js";
import { make, say } from "../writing/page.js";

const fold = (name) => name.trim().toLowerCase();
let known = [];

export function knowRoles(roles) {
  known = roles;
}

const spellings = (role) => [role.name, ...role.aliases].map(fold);
const roleNamed = (name) => known.find((role) => spellings(role).includes(fold(name)));

export const roleTag = (name, tag = "span") => make(tag, { className: `role hue-${roleNamed(name)?.hue ?? "all"}` }, name);

export class RoleField {
  // `onChange(wasPicked)` follows each change.
  constructor(input, names, onChange) {
    Object.assign(this, { input, names: [...names], onChange, tags: make("span", { className: "tags" }) });
    input.before(this.tags);
    suggesting(input, (typed) => this.suggest(typed), ({ name }) => this.add(name, true));
    input.addEventListener("keydown", (event) => {
      if (event.key === "Backspace" && !input.value && this.names.length) this.set(this.names.slice(0, -1));
    });
    input.addEventListener("blur", () => this.settle());
    this.draw();
  }

  // A new role is offered last, and by that name, so that a slip of the finger makes none.
  suggest(typed) {
    const free = known.filter((role) => !this.names.some((name) => roleNamed(name) === role));
    const tests = [(name) => name === fold(typed), (name) => name.startsWith(fold(typed)), (name) => name.includes(fold(typed))];
    const found = new Set(tests.flatMap((test) => free.filter((role) => spellings(role).some(test))));
    const choices = [...found].map(({ name }) => ({ name, label: roleTag(name) }));
    return typed && !roleNamed(typed) ? [...choices, { name: typed, label: say("new-role", { name: typed }) }] : choices;
  }

  // Letters left in the field count only if they are a role's whole name. Returns those that are not.
  settle() {
    const role = roleNamed(this.input.value);
    if (role) this.add(role.name, false);
    this.input.setAttribute("aria-invalid", Boolean(this.input.value.trim()));
    return this.input.value.trim();
  }

  add(name, wasPicked) {
    this.input.value = "";
    this.set([...new Set([...this.names, name])], wasPicked);
  }

  set(names, wasPicked = false) {
    this.names = names;
    this.draw();
    this.onChange(wasPicked);
  }

  draw() {
    this.tags.replaceChildren(...this.names.map((name) => {
      const tag = Object.assign(roleTag(name, "button"), { type: "button" });
      tag.setAttribute("aria-label", say("remove-role", { name }));
      tag.addEventListener("click", () => {
        this.input.focus();
        this.set(this.names.filter((other) => other !== name));
      });
      return tag;
    }));
  }
}
