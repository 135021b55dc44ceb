// A host that is reached without a process. It keeps the contract of `LiveHost`, as write.sh and lock.sh do.
import { goesOn, type CallEnd, type LiveHost, type Write, type WriteReply } from "../../src/host/host.js";
import { replay } from "../../src/host/snapshot/host.js";
import { Failure } from "../../src/model/diagnostics.js";
import type { Output } from "../../src/sim/programs.js";
import { nonBlankLines } from "../../src/util/text.js";
import { WatchedHost } from "./watched-host.js";

export class MemoryHost extends WatchedHost {
  /** In seconds. It stands still unless a test moves it. */
  time = 0;
  lock?: { connection: MemoryConnection; holder: string };
  readonly connections: MemoryConnection[] = [];

  /** The lock asks a real host's `ps` for a process. */
  override async answer(argv: string[]): Promise<Output> {
    return argv.includes("ps") ? { status: 0, stdout: "0 init\n", stderr: "" } : super.answer(argv);
  }

  connect(): MemoryConnection {
    const connection = new MemoryConnection(this);
    this.connections.push(connection);
    return connection;
  }

  movableClock(): (seconds: number) => void {
    return (seconds) => void (this.time += seconds);
  }

  stop(): void {
    for (const connection of this.connections) connection.abandon();
  }
}

class MemoryConnection implements LiveHost {
  readonly simulated = false;
  connected = true;
  private marked = NaN;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Set<(failure: Failure) => void>();

  constructor(private readonly host: MemoryHost) {}

  read(argv: string[], onText: (text: string) => void): Promise<CallEnd> {
    return this.inTurn(async () => {
      const output = await this.host.answer(argv);
      return replay({ ...output, stderr: nonBlankLines(output.stderr) }, onText);
    });
  }

  tryLock(_nodeName: string, holder: string): Promise<string | undefined> {
    return this.inTurn(async () => {
      const { lock } = this.host;
      if (lock?.connection.connected) return lock.holder;
      this.host.lock = { connection: this, holder };
      return undefined;
    });
  }

  markTime(): void {
    this.inTurn(async () => (this.marked = this.host.time)).catch(() => undefined);
  }

  write(writes: Write[], onReply: (reply: WriteReply) => void, stop: AbortSignal) {
    return this.inTurn(async () => {
      for (const write of writes) {
        if (stop.aborted || this.host.lock?.connection !== this) break;
        if (write.within !== undefined && !(this.host.time - this.marked < write.within))
          return { tooLate: true };
        const { status, stdout, stderr } = await this.host.answer(write.argv);
        if (!this.connected) break;
        const reply = { status, text: (stdout + stderr).trim() };
        onReply(reply);
        if (!goesOn(write, reply)) break;
      }
      return { tooLate: false };
    });
  }

  async close(): Promise<void> {
    this.abandon();
  }

  abandon(): void {
    this.connected = false;
    for (const reject of this.waiting) reject(this.lost());
  }

  private lost(): Failure {
    return new Failure({
      code: "connection-lost",
      summary: `The connection to ${this.host.state.nodeName} was lost`,
    });
  }

  /** Answers come in the order of the questions, and none comes once the connection is gone. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      this.queue = this.queue
        .then(() => (this.connected ? work() : Promise.reject(this.lost())))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }
}
