import COMPLETER from "#shell/completion/completer.bash";
import { commandName, everyCommand, type Offer, type Outline } from "./outline.js";

function casesOf({ path, options, operands, commands }: Outline): string[] {
  const place = (word: string): string => `'${[...path, word].join(" ")}'`;
  const arm = (patterns: string[], { kind, choices }: Offer): string =>
    `    ${patterns.join(" | ")}) kind=${kind} choices='${choices.join(" ")}' ;;`;
  return [
    arm([place("-")], { kind: "choice", choices: options.flatMap(({ flags }) => flags.slice(-1)) }),
    ...options.flatMap(({ flags, placeholder, offer }) => (placeholder ? arm(flags.map(place), offer) : [])),
    ...(commands.length > 0
      ? [arm([place("#1")], { kind: "choice", choices: commands.map(commandName) })]
      : []),
    ...operands.map(({ variadic, offer }, index) =>
      arm([variadic ? `${place("#")}*` : place(`#${index + 1}`)], offer),
    ),
  ];
}

export function bashCompletion(program: Outline): string {
  return `# bash completion for scsicfg, from \`scsicfg completion bash\`.

# Says what may stand at a place: "COMMAND -" for a flag, "COMMAND FLAG" for its value, "COMMAND #N" for an operand.
_scsicfg_offer() {
  case $1 in
${everyCommand(program).flatMap(casesOf).join("\n")}
    *) kind=nothing; return 1 ;;
  esac
}

${COMPLETER}`;
}
