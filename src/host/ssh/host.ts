import ANSWER from "#shell/answer.sh";
import LOCK from "#shell/lock.sh";
import READ from "#shell/read.sh";
import SETUP from "#shell/setup.sh";
import WRITE from "#shell/write.sh";
import { Failure } from "../../model/diagnostics.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { asRoot, assignments, lockDirectory, shellFunction } from "../../shell/compose.js";
import { nonBlankLines } from "../../util/text.js";
import type { CallEnd, Connection, LiveHost, Write, WriteReply } from "../host.js";
import { endHungRead } from "./hung-read.js";
import type { SshLaunch } from "./process.js";
import { SshSession } from "./session.js";

const LOGIN_TIMEOUT = 60;
const WATCH_MS = 2000;
const MOST_KEPT_TEXT = 100_000;
/** A directory that its holder removes just then cannot be claimed, so one refusal proves nothing. */
const LOCK_ATTEMPTS = 3;

/** Adds to a message, up to more than any real one holds. */
function keep(text: string, more: string): string {
  return text.length < MOST_KEPT_TEXT ? text + more : text;
}

/** A real host, through the user's own ssh. */
export class SshHost implements LiveHost {
  readonly simulated = false;
  private readonly session: SshSession;
  private lockDefined = false;
  private writing = false;
  /** The number of the host's shell. */
  private shell: string | undefined;
  private rescue: SshSession | undefined;

  constructor(
    private readonly launch: SshLaunch,
    private readonly connection: Connection,
  ) {
    this.session = new SshSession(launch);
    const values = assignments({ as_root: asRoot(connection.sudo), marker: this.session.marker });
    this.session.send(SETUP + values + READ + ANSWER);
    // A failed login also fails the first read, which reports it.
    this.ask(":", "the login", Math.min(connection.timeout, LOGIN_TIMEOUT)).then(
      ([, shell]) => (this.shell = shell),
      () => undefined,
    );
  }

  get connected(): boolean {
    return this.session.connected;
  }

  async read(argv: string[], onText: (text: string) => void, timeout = Infinity): Promise<CallEnd> {
    let [part, status, stderr, lineFeed] = ["", "", "", ""];
    await this.session.exchange(`scsicfg_read ${commandLine(argv)}\n`, {
      awaited: () => ({
        what: `\`${commandLine(argv)}\``,
        timeout: Math.min(timeout, this.connection.timeout),
      }),
      text: (lines) => {
        if (part === "stderr") stderr = keep(stderr, lines);
        if (part !== "call") return;
        // The last line feed is the frame's, so each is passed on only when more follows.
        onText(lineFeed);
        onText(lines.slice(0, -1));
        lineFeed = "\n";
      },
      frame: (words) => {
        [part = "", status = ""] = words;
        return part === "status";
      },
      hung: () => this.endRead(argv[0] ?? ""),
    });
    return { status: Number(status), stderr: nonBlankLines(stderr) };
  }

  async tryLock(nodeName: string, holder: string): Promise<string | undefined> {
    if (!this.lockDefined) this.session.send(LOCK + WRITE);
    this.lockDefined = true;
    for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
      const script = commandLine(["scsicfg_lock", nodeName, holder]);
      const [status, , ...rival] = await this.ask(script, "the lock", this.connection.timeout);
      if (status === "0") return undefined;
      if (status === "1") return rival.join(" ").trim();
    }
    throw new Failure({
      code: "locked",
      summary: `Cannot take the lock ${lockDirectory(nodeName)} on the host`,
      hint: "/var/tmp must be writable and not full, and the lock, if it exists, a directory with mode 777.",
    });
  }

  markTime(): void {
    this.session.send("scsicfg_mark\n");
  }

  async write(
    writes: Write[],
    onReply: (reply: WriteReply) => void,
    stop: AbortSignal,
  ): Promise<{ tooLate: boolean }> {
    let tooLate = false;
    if (stop.aborted) return { tooLate };
    const steps = writes.map(({ argv, phrases, provenReplies, within }) => {
      const calls = [
        ...(within === undefined ? [] : [["scsicfg_within", String(within)]]),
        ["scsicfg_write", ...argv],
        ...phrases.map((phrase) => ["scsicfg_said", phrase]),
        ...(provenReplies ? [["scsicfg_said_one_of", ...provenReplies]] : []),
      ];
      return `${calls.map(commandLine).join(" && ")} || return`;
    });
    const withdraw = (): void => this.session.send("scsicfg_withdraw\n");
    let answered = 0;
    let reply = "";
    stop.addEventListener("abort", withdraw);
    const watch = setInterval(() => this.session.send("scsicfg_watch\n"), WATCH_MS);
    this.writing = true;
    try {
      await this.session.exchange(`${shellFunction("scsicfg_batch", steps)}scsicfg_start\n`, {
        awaited: () => this.awaitedWrite(writes[answered]),
        text: (lines) => (reply = keep(reply, lines)),
        frame: ([word, status]) => {
          if (word === "status") {
            answered++;
            onReply({ status: Number(status), text: reply.trim() });
            reply = "";
          }
          tooLate ||= word === "late";
          return word === "done";
        },
      });
      return { tooLate };
    } finally {
      this.writing = false;
      clearInterval(watch);
      stop.removeEventListener("abort", withdraw);
    }
  }

  close(): Promise<void> {
    this.rescue?.abandon();
    return this.session.close();
  }

  abandon(): void {
    this.rescue?.abandon();
    this.session.abandon();
  }

  private async endRead(program: string): Promise<string | undefined> {
    // A write that waits behind the read could start at any moment, and must never be cut short.
    if (this.writing || this.shell === undefined || !/^[1-9]\d*$/.test(this.shell)) return undefined;
    this.rescue = new SshSession(this.launch);
    return endHungRead(this.rescue, this.shell, program);
  }

  private awaitedWrite(write: Write | undefined): { what: string; timeout: number } {
    const { timeout, disableTimeout } = this.connection;
    if (!write) return { what: "the end of a batch of writes", timeout };
    return {
      what: `\`${commandLine(write.argv)}\``,
      timeout: write.argv.includes("disable") ? disableTimeout : timeout,
    };
  }

  /** Runs shell text, and gives the words of answer.sh. */
  private ask(script: string, what: string, timeout: number): Promise<string[]> {
    return this.session.ask(`${script}\nscsicfg_answer\n`, what, timeout);
  }
}
