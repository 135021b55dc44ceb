// Why a host would not run a command at all, for reads and writes alike.
import { adviceToPaste, type Message, type Problem } from "../model/diagnostics.js";
import { commandLine } from "./quoting.js";

const NO_PRIVILEGE =
  /permission denied|not owner|super-?user|privilege|must be root|not permitted|cannot execute/i;
/** sudo says these, and then runs the command all the same. */
const SUDO_WARNING = /^sudo: (unable to resolve|unable to send audit|setrlimit).*$/gm;

const notFound = (program: string): Problem => ({
  code: "program-missing",
  summary: `${program} was not found on the host`,
  hint: "It should be in /usr/sbin on HP-UX 11i v3.",
});

function sudoRefusal([program = "", ...rest]: string[], said: string): Problem | undefined {
  const allow = `With visudo, give the user NOPASSWD for \`${commandLine([`/usr/sbin/${program}`, ...rest])}\`; examples/ci/sudoers has every command.`;
  const causes: [RegExp, Message][] = [
    [
      /\bsudo: +(command )?not found/,
      {
        summary: "sudo was not found on the host",
        hint: "It is not in /usr/local/bin, in /opt/iexpress/sudo/bin, or on the PATH of `ssh HOST 'echo $PATH'`. Install or link it there, or log in as root without `sudo: true` and --sudo.",
      },
    ],
    [
      /must have a tty/,
      {
        summary: "sudo demands a terminal (requiretty), and scsicfg uses none",
        ...adviceToPaste("Add this line to sudoers, with visudo:", [
          "Defaults!/usr/sbin/scsimgr,/usr/sbin/ioscan !requiretty",
        ]),
      },
    ],
    [
      /^sudo: .*(password is required|terminal is required|no tty present)/m,
      {
        summary: `sudo does not let this user run ${program} without a password`,
        hint: `${allow} The last rule that matches counts, and sudo also asks for a password if none does.`,
      },
    ],
    [
      /is not allowed to (execute|run sudo)|is not in the sudoers file|may not run sudo/,
      { summary: `sudoers does not allow this user to run this ${program} command`, hint: allow },
    ],
    [/^sudo: .*: command not found/m, notFound(program)],
    [
      /^sudo: (illegal|invalid) option/m,
      {
        summary: "The host's sudo is too old to have -n",
        hint: "Install sudo 1.7 or later, or log in as root without `sudo: true` and --sudo.",
      },
    ],
    [
      /^sudo: /m,
      {
        summary: `sudo failed before it ran ${program}`,
        hint: "sudo reports a fault in its set-up, or in the account. As root, check sudoers with `visudo -c`, and the user with `sudo -l -U USER`.",
      },
    ],
  ];
  const [, cause] = causes.find(([pattern]) => pattern.test(said)) ?? [];
  return cause && { code: "no-privilege", ...cause };
}

/** The cause and its fix, if what the host `said` shows one. */
export function diagnose(argv: string[], status: number, said: string): Problem | undefined {
  const complaints = said.replace(SUDO_WARNING, "");
  const refusal = status === 0 ? undefined : sudoRefusal(argv, complaints);
  if (refusal) return refusal;
  if (status === 126 || NO_PRIVILEGE.test(complaints)) {
    return {
      code: "no-privilege",
      summary: `This user lacks the privileges to run \`${commandLine(argv)}\``,
      hint: "Log in as root, or set `sudo: true` (or pass --sudo).",
    };
  }
  return status === 127 ? notFound(argv[0] ?? "") : undefined;
}

/** Whether sudo would not run a program that the host has. */
export function isRefusedBySudo(status: number, said: string): boolean {
  return status !== 0 && sudoRefusal([], said.replace(SUDO_WARNING, ""))?.code === "no-privilege";
}
