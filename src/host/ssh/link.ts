import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { messageOf } from "../../model/diagnostics.js";
import { SshLog } from "./log.js";
import { startSsh, type SshLaunch } from "./process.js";

/** How long ssh may take to end, or its output to drain, once there is nothing more to wait for. */
export const LINGER_MS = 2000;

interface Listener {
  data(chunk: Buffer): void;
  /** Called once at most. */
  end(): void;
}

/** One run of ssh. */
export class SshLink {
  readonly log = new SshLog();
  private readonly ssh: ChildProcessWithoutNullStreams;

  constructor(
    private readonly launch: SshLaunch,
    private listener: Listener | undefined,
  ) {
    this.ssh = startSsh(launch);
    this.ssh.stdout.on("data", (chunk: Buffer) => this.listener?.data(chunk));
    this.ssh.stderr.setEncoding("utf8").on("data", (chunk: string) => this.log.add(chunk));
    // A broken pipe shows as the end of ssh, which says more.
    this.ssh.stdin.on("error", () => undefined);
    this.ssh.on("error", (error) => {
      this.log.add(messageOf(error));
      this.ended();
    });
    this.ssh.on("close", () => this.ended());
    // A process that ssh leaves behind, such as a jump host's master, can hold its pipes open.
    this.ssh.on("exit", () => setTimeout(() => setImmediate(() => this.ended()), LINGER_MS).unref());
  }

  send(bytes: Uint8Array): void {
    if (this.listener) this.ssh.stdin.write(bytes);
  }

  endInput(): void {
    this.ssh.stdin.end();
  }

  /** Leaves ssh running, but passes nothing more to or from it. */
  mute(): void {
    this.listener = undefined;
  }

  stop(): void {
    this.mute();
    const { pid, exitCode, signalCode } = this.ssh;
    if (pid !== undefined && exitCode === null && signalCode === null) {
      try {
        process.kill(this.launch.detached ? -pid : pid, "SIGTERM");
      } catch {
        // It has ended by itself.
      }
    }
    for (const stream of [this.ssh.stdin, this.ssh.stdout, this.ssh.stderr]) stream.destroy();
    this.ssh.unref();
  }

  private ended(): void {
    const { listener } = this;
    this.stop();
    listener?.end();
  }
}
