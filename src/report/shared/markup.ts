import { visible } from "../../util/text.js";

/** HTML or XML that is safe as it stands. Only `markup` makes it, so no text can get in unescaped. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };
type Part = string | number | Markup | undefined | false | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === undefined || part === false) return "";
  return visible(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are markup themselves. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, index) => text + render(parts[index - 1]) + string));
}
