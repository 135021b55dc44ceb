import { Failure, type Source } from "../diagnostics.js";

export type Target =
  { kind: "ssh"; host: string; user?: string; port?: number } | { kind: "sim" | "snapshot"; file: string };

// Neither user nor host can start with a dash or hold what a shell reads, so ssh cannot take them for options.
const SSH_FORM = /^ssh:\/\/(?:(\w[\w.-]*)@)?(\w[\w.-]*|\[[0-9A-Fa-f:.]+\])(?::(\d{1,5}))?\/?$/;

/** Whether the text lacks only its ssh://, and is not more likely the name of a file. */
export function isSshAddress(text: string): boolean {
  return SSH_FORM.test(`ssh://${text}`) && !/\.(json|snap|snapshot)$/.test(text);
}

/** `locate` turns a file name as it was written into one that can be opened. */
export function parseTarget(text: string, locate: (file: string) => string, source?: Source): Target {
  const [, kind, file] = /^(sim|snapshot):([^\0\n]+)$/.exec(text) ?? [];
  if (file !== undefined) return { kind: kind === "sim" ? "sim" : "snapshot", file: locate(file) };

  const [, user, host, digits] = SSH_FORM.exec(text) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (host !== undefined && (port === undefined || (port > 0 && port < 65536))) {
    return { kind: "ssh", host, user, port };
  }
  throw new Failure({
    code: source ? "invalid-file" : "invalid-option",
    summary: `"${text}" is not a target`,
    hint: isSshAddress(text)
      ? `Did you mean ssh://${text}? The other kinds are sim:FILE and snapshot:FILE.`
      : "Write ssh://[user@]host[:port], sim:FILE or snapshot:FILE. Options for ssh belong in ~/.ssh/config.",
    source,
  });
}

export function formatTarget(target: Target): string {
  if (target.kind !== "ssh") return `${target.kind}:${target.file}`;
  const user = target.user === undefined ? "" : `${target.user}@`;
  return `ssh://${user}${target.host}${target.port === undefined ? "" : `:${target.port}`}`;
}
