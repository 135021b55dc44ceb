import { Failure } from "../model/failure.js";
import { commandLine, shellWord } from "../scsimgr/quoting.js";
import type { CallEnd, Connection, LiveHost, Write, WriteReply } from "./host.js";
import { readFunction, shellSetup, WRITE_FUNCTIONS } from "../scsimgr/shell-framing.js";
import { lockDirectory, LOCK_FUNCTIONS } from "../scsimgr/shell-lock.js";
import { SshSession, type SshTarget } from "./ssh-session.js";

const LOGIN_TIMEOUT = 60;
const WATCH_MS = 2000;
const MOST_KEPT_LINES = 200;
/** A directory that its holder removes just then cannot be claimed, so one refusal proves nothing. */
const LOCK_ATTEMPTS = 3;

/** A real host, through the user's own ssh. */
export class SshHost implements LiveHost {
  readonly simulated = false;
  private readonly session: SshSession;
  /** Different for each connection, so that no banner or stored text can pass for a frame. */
  private readonly marker = `@@scsicfg-${Math.random().toString(36).slice(2)}`;
  private lockDefined = false;

  constructor(
    target: SshTarget,
    private readonly connection: Connection,
  ) {
    this.session = new SshSession(target, connection.shielded);
    this.session.send(shellSetup(connection.sudo) + readFunction(this.marker));
    // A failed login also fails the first read, which reports it.
    this.ask(":", "the login", Math.min(connection.timeout, LOGIN_TIMEOUT)).catch(() => undefined);
  }

  get connected(): boolean {
    return this.session.connected;
  }

  async read(argv: string[], onLine: (line: string) => void): Promise<CallEnd> {
    const end: CallEnd = { status: -1, stderr: [], whole: true };
    let part: "noise" | "stdout" | "stderr" = "noise";
    // The frame adds a line feed, so the last line is known only when the next arrives.
    let held: string | undefined;
    await this.session.exchange(`scsicfg_read ${commandLine(argv)}\n`, {
      awaited: () => ({ what: `\`${commandLine(argv)}\``, timeout: this.connection.timeout }),
      take: (line) => {
        const words = this.frameWords(line);
        if (words) {
          end.status = Number(words[1]);
          part = words[0] === "call" ? "stdout" : "stderr";
          return words[0] === "status";
        }
        if (part === "stdout") {
          if (held !== undefined) onLine(held);
          held = line;
        } else if (part === "stderr" && line !== "" && end.stderr.length < MOST_KEPT_LINES)
          end.stderr.push(line);
        return false;
      },
    });
    if (held) onLine(held);
    return { ...end, whole: !held };
  }

  async tryLock(nodeName: string, holder: string): Promise<string | undefined> {
    if (!this.lockDefined) this.session.send(LOCK_FUNCTIONS + WRITE_FUNCTIONS);
    this.lockDefined = true;
    for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
      const script = commandLine(["scsicfg_lock", nodeName, holder]);
      const [status, ...rival] = await this.ask(script, "the lock", this.connection.timeout);
      if (status === "0") return undefined;
      if (status === "1") return rival.join(" ").trim();
    }
    throw new Failure({
      summary: `Cannot take the lock ${lockDirectory(nodeName)} on the host`,
      hint: "/var/tmp must be writable and not full, and the lock, if it exists, a directory with mode 777.",
    });
  }

  async write(writes: Write[], onReply: (reply: WriteReply) => void, stop: AbortSignal): Promise<void> {
    if (stop.aborted) return;
    const steps = writes.map(({ argv, phrases }) => {
      const checks = phrases.map((phrase) => ` && scsicfg_said ${shellWord(phrase)}`);
      return `scsicfg_write ${commandLine(argv)}${checks.join("")} || return\n`;
    });
    const withdraw = (): void => this.session.send('rm -f "$lock/holder.$$"\n');
    let answered = 0;
    let lines: string[] = [];
    stop.addEventListener("abort", withdraw);
    const watch = setInterval(() => this.session.send("scsicfg_watch\n"), WATCH_MS);
    try {
      await this.session.exchange(`scsicfg_batch() {\n${steps.join("")}}\nscsicfg_start\n`, {
        awaited: () => this.awaitedWrite(writes[answered]),
        take: (line) => {
          const [word, status] = this.frameWords(line) ?? [];
          if (word === undefined && lines.length < MOST_KEPT_LINES) lines.push(line);
          if (word === "status") {
            answered++;
            onReply({ status: Number(status), text: lines.join("\n").trim() });
            lines = [];
          }
          return word === "done";
        },
      });
    } finally {
      clearInterval(watch);
      stop.removeEventListener("abort", withdraw);
    }
  }

  close(): Promise<void> {
    return this.session.close();
  }

  abandon(): void {
    this.session.abandon();
  }

  private awaitedWrite(write: Write | undefined): { what: string; timeout: number } {
    const { timeout, disableTimeout } = this.connection;
    if (!write) return { what: "the end of a batch of writes", timeout };
    return {
      what: `\`${commandLine(write.argv)}\``,
      timeout: write.argv.includes("disable") ? disableTimeout : timeout,
    };
  }

  private frameWords(line: string): string[] | undefined {
    const mayBeFrame = line !== "" && line.charCodeAt(0) === this.marker.charCodeAt(0);
    return mayBeFrame && line.startsWith(this.marker) ? line.split(" ").slice(1) : undefined;
  }

  /** Runs shell text, and gives its status and the words of `$rival`. */
  private async ask(script: string, what: string, timeout: number): Promise<string[]> {
    let words: string[] | undefined;
    await this.session.exchange(`${script}\nprintf '\\n%s %s %s\\n' "$marker" "$?" "$rival"\n`, {
      awaited: () => ({ what, timeout }),
      take: (line) => (words = this.frameWords(line)) !== undefined,
    });
    return words ?? [];
  }
}
