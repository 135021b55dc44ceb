// Slips of the keyboard, the word processor and the web page.

const LOOKALIKES: [RegExp, string, string][] = [
  [/[\u2018-\u201e]/, "curly quotes", "Retype them as straight quotes."],
  [/[\u00a0\u2007\u202f]/, "a no-break space", "Retype it as an ordinary blank."],
  [/[\u2000-\u200b\u2060\u3000\ufeff]/, "an unusual or invisible blank", "Retype it as an ordinary blank."],
  [/\uff1a/, "a full-width colon", "Retype it as an ordinary colon and a blank."],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "Retype it as a plain hyphen."],
  [/[\r\n]/, "a line break", "Write it on one line, without `|` or `>`."],
  [/\t/, "a tab", "Use blanks instead."],
];

/** The first thing in a text that is not printable ASCII, and how to fix it. */
export function oddCharacter(text: string): { what: string; fix: string } | undefined {
  const [, what, fix] = LOOKALIKES.find(([pattern]) => pattern.test(text)) ?? [];
  if (what !== undefined && fix !== undefined) return { what, fix };
  const code = /[^ -~]/u.exec(text)?.[0].codePointAt(0);
  if (code === undefined) return undefined;
  return {
    what: `a character outside printable ASCII (U+${code.toString(16).toUpperCase().padStart(4, "0")})`,
    fix: "Use ASCII letters, digits, blanks and punctuation.",
  };
}

/** Advice for a line, key or value that YAML or the schema does not accept. */
export function hintForTypo(text: string): string | undefined {
  const bare = text.slice(0, 1000).replace(/\s#.*/, "");
  if (/^ *\t/.test(bare)) return "YAML is indented with blanks, not tabs. Replace each tab with blanks.";
  const [, name, value] = /\b([a-z]\w*)\s*=\s*([^\s,}]+)/.exec(bare) ?? [];
  if (name !== undefined) return `name=value is scsimgr's style. In YAML, write \`${name}: ${value ?? ""}\`.`;
  const odd = oddCharacter(bare);
  if (odd) return `It holds ${odd.what}. ${odd.fix}`;
  const [, key, rest] = /^[\s-]*([a-z_]+):([^\s/]\S*)/.exec(bare) ?? [];
  return key === undefined ? undefined : `Put a blank after the colon: \`${key}: ${rest ?? ""}\`.`;
}

/** After a key, a dash or a comma, or in the indentation; not in a comment or in quotes. */
const MISPLACED_LOOKALIKE =
  /^(?:[^#"'\n]*[:,{[]|(?: *-)*|[ \w-]*(?=\uff1a)) *[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff\uff1a]/gm;

/** The offsets of what looks like YAML's blank or colon and is not. YAML stumbles over one only some lines later. */
export function* misplacedLookalikes(text: string): Generator<number> {
  for (const { index, 0: start } of text.matchAll(MISPLACED_LOOKALIKE)) yield index + start.length - 1;
}

/** The offsets of a Markdown code block's fences. After a `|` or `>`, one that is indented may belong to a value. */
export function markdownFences(text: string): number[] {
  const margin = /^ *(?=\S)/m.exec(text)?.[0].length ?? 0;
  const firstBlock = text.search(/ [|>][+\-\d]{0,2} *$/m);
  return Array.from(text.matchAll(/^( *)(?:```|~~~)/gm))
    .filter(({ index, 1: indent = "" }) => indent.length <= margin || firstBlock < 0 || index < firstBlock)
    .map(({ index, 1: indent = "" }) => index + indent.length);
}
