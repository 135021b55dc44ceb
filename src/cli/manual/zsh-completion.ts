import { shellWord } from "../../scsimgr/quoting.js";
import { commandName, everyCommand, type Offer, type OptionOutline, type Outline } from "./outline.js";

const HELPERS = `_scsicfg_target() {
  if compset -P '(sim|snapshot):'; then _files; else compadd -S '' -- "$@"; fi
}

_scsicfg_report() {
  if compset -P '[a-z]##='; then _files; else compadd -S = -- "$@"; fi
}
`;

const functionOf = ({ path }: Outline): string => `_${path.join("_")}`;
const escaped = (text: string): string => text.replace(/[[\]:\\]/g, "\\$&");

function actionOf({ kind, choices }: Offer): string {
  const words = escaped(choices.join(" "));
  const actions: Record<Offer["kind"], string> = {
    nothing: " ",
    choice: `(${words})`,
    list: `_sequence compadd - ${words}`,
    file: "_files",
    folder: "_files -/",
    // In braces, so that zsh adds no arguments of its own.
    target: `{_scsicfg_target ${words}}`,
    report: `{_scsicfg_report ${words}}`,
  };
  return actions[kind];
}

function optionSpecs({ flags, placeholder, description, offer }: OptionOutline): string[] {
  return flags.map((flag) => {
    const named = `*${flag}${placeholder ? (flag.startsWith("--") ? "=" : "+") : ""}[${escaped(description)}]`;
    return placeholder ? `${named}:${escaped(placeholder)}:${actionOf(offer)}` : named;
  });
}

function completerOf(command: Outline): string {
  const { options, operands, commands } = command;
  const specs = [
    ...options.flatMap(optionSpecs),
    ...operands.map(
      ({ placeholder, variadic, offer }) =>
        `${variadic ? "*" : ""}:${escaped(placeholder)}:${actionOf(offer)}`,
    ),
    ...(commands.length > 0 ? [":command:->command", "*::argument:->arguments"] : []),
  ];
  const parse = ["_arguments -s", ...specs.map(shellWord)].join(" \\\n    ");
  if (commands.length === 0) return `${functionOf(command)}() {\n  ${parse}\n}\n`;
  return `${functionOf(command)}() {
  local context state state_descr line
  local -A opt_args
  local -a subcommands=(
${commands.map((each) => `    ${shellWord(`${commandName(each)}:${each.summary}`)}`).join("\n")}
  )
  ${parse} && return
  case $state in
    command) _describe command subcommands ;;
    arguments) (( $+functions[${functionOf(command)}_$words[1]] )) && ${functionOf(command)}_$words[1] ;;
  esac
}
`;
}

/** It works both as a file of $fpath and when it is sourced. */
export function zshCompletion(program: Outline): string {
  return `#compdef scsicfg
# zsh completion for scsicfg, from \`scsicfg completion zsh\`.

${HELPERS}
${everyCommand(program).map(completerOf).join("\n")}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _scsicfg "$@"; else compdef _scsicfg scsicfg; fi
`;
}
