import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { Target } from "../../model/names/target.js";
import type { Context } from "../context.js";

export type SshTarget = Extract<Target, { kind: "ssh" }>;

/**
 * While its reader is busy, ssh grows and frees buffers of megabytes. Unless glibc is told to keep that memory,
 * getting it from the kernel again and again takes a quarter of a large plan's time. Other C libraries ignore this.
 */
export const KEEP_FREED_MEMORY = { MALLOC_TRIM_THRESHOLD_: "33554432", MALLOC_MMAP_THRESHOLD_: "33554432" };

/** These outrank the user's config. OpenSSH 7.6 knows them all. */
const OPTIONS = [
  "BatchMode=yes",
  "ServerAliveInterval=15",
  // An existing master is still used. Ours would cut those who share it as it ends.
  "ControlMaster=no",
  // With ControlPersist, ssh throws away what a jump host or a ProxyCommand says.
  "ControlPersist=no",
  "RemoteCommand=none",
  "ClearAllForwardings=yes",
  // Only this level tells how far a login got, and why a key was held back.
  "LogLevel=DEBUG1",
];

/**
 * BatchMode does not reach the ssh that leads to a jump host. That one would ask on the terminal, for all hosts at
 * once. From OpenSSH 8.4, these variables hand each question to a program that declines it. Whoever has arranged for
 * answers keeps them.
 */
function decliningQuestions(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const hasAnswers =
    env.SSH_ASKPASS_REQUIRE || env.SSH_ASKPASS || /BatchMode/i.test(env.SCSICFG_SSH_COMMAND ?? "");
  return hasAnswers ? {} : { SSH_ASKPASS_REQUIRE: "force", SSH_ASKPASS: "false" };
}

/** The host as ssh and its config name it. */
export function addressOf({ host }: SshTarget): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}

/** How ssh is started. */
export interface SshLaunch {
  target: SshTarget;
  context: Pick<Context, "fs" | "env">;
  /** Puts ssh into a process group of its own. */
  detached: boolean;
}

export function startSsh({
  target,
  context: { fs, env },
  detached,
}: SshLaunch): ChildProcessWithoutNullStreams {
  const { user, port } = target;
  const address = addressOf(target);
  const argv = [
    "-T",
    ...OPTIONS.flatMap((option) => ["-o", option]),
    ...(port === undefined ? [] : ["-p", String(port)]),
    user === undefined ? address : `${user}@${address}`,
    "sh",
  ];
  // Entering even the folder that it is in fails for a user who cannot search it, as after `sudo -u` in /root.
  const cwd = fs.cwd === "." ? undefined : fs.cwd;
  const options = { detached, cwd, env: { ...KEEP_FREED_MEMORY, ...env, ...decliningQuestions(env) } };
  const command = env.SCSICFG_SSH_COMMAND;
  return command
    ? spawn("sh", ["-c", `${command} "$@"`, "ssh", ...argv], options)
    : spawn("ssh", argv, options);
}
