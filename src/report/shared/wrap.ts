// A terminal breaks a long line anywhere, also inside a WWN. This breaks it between words first.

const COLOUR = new RegExp(`${String.fromCharCode(0x1b)}\\[\\d+m`, "g");
/** A word and the blanks before it. Quoted text stays whole, since a scope's blanks count. */
const WORD = / *(?:"[^"]{0,64}"|[^ ])+/g;
const SHELL_WORD = / *(?:# |'[^']*'|\\'|[^ ])+/g;
/** Before a command with which a hint ends. */
const BEFORE_COMMAND = /(?<=[:;]) (?=(?:scsimgr|io_redirect_dsf|scsicfg revert) )/;
const CONTINUATION = " \\";

const plain = (text: string): string => text.replace(COLOUR, "");

/** A command stays one that can be pasted. */
function fill(line: string, margin: string, width: number, isCommand: boolean): string[] {
  const lines: string[] = [];
  let [current, isComment] = ["", false];
  for (const word of line.match(isCommand ? SHELL_WORD : WORD) ?? []) {
    const ending = isCommand && !isComment ? CONTINUATION : "";
    if (plain(current).trim().length <= 1 || plain(current + word).length + ending.length <= width)
      current += word;
    else {
      lines.push(current + ending);
      current = `${margin}${isComment ? "# " : ""}${word.trimStart()}`;
    }
    isComment ||= isCommand && word.trimStart().startsWith("# ");
  }
  return [...lines, current];
}

export function wrapped(line: string, width: number): string[] {
  if (line.length <= width || plain(line).length <= width) return [line];
  const indent = /^ */.exec(plain(line))?.[0] ?? "";
  const margin = indent && `${indent}  `;
  if (plain(line).startsWith(`${indent}$ `)) return fill(line, `${indent}    `, width, true);
  const [prose = "", ...commands] = line.split(BEFORE_COMMAND);
  return [
    ...fill(prose, margin, width, false),
    ...commands.flatMap((command) => fill(`${indent}  ${command}`, `${indent}    `, width, true)),
  ];
}
