import { MEGABYTE } from "../../files/read-text.js";
import { Failure } from "../../model/diagnostics.js";
import { formatTarget } from "../../model/names/target.js";
import { bytesOfText, textOfBytes } from "../../util/host-bytes.js";
import { connectFailure, lostConnectionHint, silentLogin, wasTurnedAway } from "./failure.js";
import { LINGER_MS, SshLink } from "./link.js";
import type { SshLaunch, SshTarget } from "./process.js";

/** Something sent to the host's shell, and the wait for its answer. */
export interface Exchange {
  /** What is being waited for, and for how many seconds of silence. */
  awaited(): { what: string; timeout: number };
  /** Whole lines that came between two frame lines. */
  text?(lines: string): void;
  /** The words of a line that starts with the marker. True if it ends the answer. */
  frame(words: string[]): boolean;
  /** Called at a time-out, while the connection still stands. It says what became of the command. */
  hung?(): Promise<string | undefined>;
}

interface Pending extends Exchange {
  resolve(): void;
  reject(error: unknown): void;
}

const REPLY_LIMIT = 256 * MEGABYTE;
const LINE_LIMIT = MEGABYTE;
const MOST_LOGINS = 8;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 4000;
/** The end of a time-out has its own timer, so that a process that was suspended or busy first reads any waiting reply. */
const LAST_WAIT_MS = 500;

/** One `sh` on a host, over one ssh connection. Exchanges are sent at once and answered in order. */
export class SshSession {
  /** Different for each connection, so that no banner or stored text can pass for a frame. */
  readonly marker = `@@scsicfg-${Math.random().toString(36).slice(2)}`;
  private readonly target: SshTarget;
  private link: SshLink;
  private logins = 1;
  private readonly startedAt = performance.now();
  /** What a new login must be sent, until the shell has answered. No write is among it: those wait for the lock. */
  private readonly unanswered: Uint8Array[] = [];
  private readonly queue: Pending[] = [];
  private readonly ended: Promise<void>;
  private markEnded = (): void => undefined;
  private failure: unknown;
  private answered = false;
  private partialLine: Buffer = Buffer.alloc(0);
  private received = 0;
  private timer: NodeJS.Timeout | undefined;
  private nextLogin: NodeJS.Timeout | undefined;

  constructor(private readonly launch: SshLaunch) {
    this.target = launch.target;
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
    this.link = this.connect();
  }

  get connected(): boolean {
    return this.failure === undefined;
  }

  send(script: string): void {
    const bytes = bytesOfText(script);
    if (!this.answered) this.unanswered.push(bytes);
    this.link.send(bytes);
  }

  exchange(script: string, exchange: Exchange): Promise<void> {
    return new Promise((resolve, reject) => {
      this.queue.push({ ...exchange, resolve, reject });
      if (!this.connected) return this.rejectAll();
      this.send(script);
      if (this.queue.length === 1) this.restartTimer();
    });
  }

  /** Runs shell text that prints one frame line, and gives its words. */
  async ask(script: string, what: string, timeout: number): Promise<string[]> {
    let answer: string[] = [];
    await this.exchange(script, {
      awaited: () => ({ what, timeout }),
      frame: (words) => {
        answer = words;
        return true;
      },
    });
    return answer;
  }

  /** Ends the shell's input. It frees the lock as it exits. */
  async close(): Promise<void> {
    if (this.queue.length > 0) this.abandon();
    this.link.endInput();
    const patience = setTimeout(() => this.abandon(), LINGER_MS);
    await this.ended;
    clearTimeout(patience);
  }

  abandon(): void {
    this.fail(
      new Failure({
        code: "connection-lost",
        summary: `The connection to ${formatTarget(this.target)} was closed`,
      }),
    );
  }

  private connect(): SshLink {
    const link = new SshLink(this.launch, {
      data: (chunk) => this.receive(chunk),
      end: () => (this.answered ? this.fail(this.lost()) : this.loginFailed()),
    });
    for (const bytes of this.unanswered) link.send(bytes);
    return link;
  }

  private loginFailed(): void {
    const { target, link, logins } = this;
    // By chance, so that the hosts of a fleet do not all come back at once.
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** (logins - 1), LONGEST_PAUSE_MS) * (0.5 + Math.random());
    const timeLeft = this.startedAt + (this.queue[0]?.awaited().timeout ?? 0) * 1000 - performance.now();
    if (logins === MOST_LOGINS || pause + LINGER_MS > timeLeft || !wasTurnedAway(target, link.log))
      return this.fail(connectFailure(target, link.log, logins));
    this.logins++;
    this.partialLine = Buffer.alloc(0);
    this.nextLogin = setTimeout(() => (this.link = this.connect()), pause);
  }

  private takeLines(lines: string): void {
    for (let start = 0; start < lines.length;) {
      const frame = lines.indexOf(this.marker, start);
      if (frame !== start) this.queue[0]?.text?.(lines.slice(start, frame < 0 ? undefined : frame));
      if (frame < 0) return;
      start = lines.indexOf("\n", frame) + 1;
      if (!this.queue[0]?.frame(lines.slice(frame, start).trimEnd().split(" ").slice(1))) continue;
      this.answered = true;
      this.received = 0;
      this.queue.shift()?.resolve();
    }
  }

  private receive(chunk: Buffer): void {
    this.received += chunk.length;
    try {
      const bytes = Buffer.concat([this.partialLine, chunk]);
      const end = bytes.lastIndexOf("\n") + 1;
      this.partialLine = bytes.subarray(end);
      this.takeLines(textOfBytes(bytes.subarray(0, end)));
    } catch (error) {
      return this.fail(error);
    }
    if (this.received > REPLY_LIMIT || this.partialLine.length > LINE_LIMIT)
      return this.fail(this.tooLarge());
    this.restartTimer();
  }

  private restartTimer(): void {
    clearTimeout(this.timer);
    const awaited = this.queue[0]?.awaited();
    if (!awaited) return;
    const lastWait = (): void => {
      this.timer = setTimeout(() => void this.timeOut(awaited.what, awaited.timeout), LAST_WAIT_MS);
    };
    this.timer = setTimeout(lastWait, Math.max(0, awaited.timeout * 1000 - LAST_WAIT_MS));
  }

  private fail(failure: unknown): void {
    if (!this.connected) return;
    this.failure = failure;
    clearTimeout(this.timer);
    clearTimeout(this.nextLogin);
    this.link.stop();
    this.rejectAll();
    this.markEnded();
  }

  private rejectAll(): void {
    for (const pending of this.queue.splice(0)) pending.reject(this.failure);
  }

  private lost(): Failure {
    const what = this.queue[0]?.awaited().what;
    return new Failure({
      code: "connection-lost",
      summary: `The connection to ${formatTarget(this.target)} was lost${what === undefined ? "" : ` during ${what}`}`,
      quote: this.link.log.messages.slice(-3),
      hint: lostConnectionHint(this.link.log),
    });
  }

  private async timeOut(what: string, seconds: number): Promise<void> {
    if (!this.answered) return this.fail(silentLogin(this.target, this.link.log, seconds));
    const summary = `Timed out on ${formatTarget(this.target)}: no answer to ${what} for ${seconds} s`;
    this.link.mute();
    const fate = await this.queue[0]?.hung?.();
    const hint =
      fate === undefined
        ? "The command may still be running there. If it is only slow, raise --timeout or --disable-timeout."
        : `${fate} If it is only slow, raise --timeout.`;
    this.fail(new Failure({ code: "timeout", summary, hint }));
  }

  private tooLarge(): Failure {
    return new Failure({
      code: "bad-reply",
      summary: `The reply to ${this.queue[0]?.awaited().what ?? "the last command"} is past the limit of ${REPLY_LIMIT / MEGABYTE} MB, or ${LINE_LIMIT / MEGABYTE} MB a line`,
      hint: "No supported host prints that much. Run the command on the host to see what it prints.",
    });
  }
}
