import type { Context } from "../host/context.js";
import type { Connection, LiveHost } from "../host/host.js";
import { openLiveHost } from "../host/open.js";
import { Failure } from "../model/diagnostics.js";
import { type HostIdentity, identityMismatch } from "../model/names/host-identity.js";
import { formatTarget, type Target } from "../model/names/target.js";
import type { ReadList, ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import type { UseReplies } from "../model/use.js";
import { identify, observe } from "../observe/observe.js";
import { readUse } from "../observe/reads/use.js";
import { reread } from "../observe/reread.js";
import { sleep, timestamp } from "../util/clock.js";
import { Instant, type TimedReading } from "./timed-reading.js";

export interface LockRequest {
  /** Who is applying, for whoever has to wait. */
  by: string;
  /** Seconds to wait for another apply. */
  timeout: number;
  onWait: (holder: string, nodeName: string) => void;
}

/** An answer can lie unread while this process is held up, so a reading ages from the question if it can afford to. */
type AgesFrom = "asked" | "answered";

/** Two applies that start together may both withdraw, so even a time-out of zero allows a few tries. */
const FEWEST_LOCK_TRIES = 3;
/** How long a read may go on after an interrupt, so that the connection usually still ends in order. */
const READ_GRACE_MS = 2000;

export function interrupted(): Failure {
  return new Failure({
    code: "interrupted",
    summary: "Interrupted",
    hint: "Run the command again to go on from where the host is now.",
  });
}

/** A live host for the length of one command. It connects on first use, and again only if the connection is gone. */
export class HostSession {
  latest: TimedReading | undefined;
  private link: { host: LiveHost; identity: HostIdentity; locked: boolean } | undefined;

  constructor(
    readonly context: Context,
    readonly target: Target,
    private readonly connection: Connection,
    readonly stop: AbortSignal,
    /** Who the host must be. Whoever it is first, it must stay. */
    private expected?: HostIdentity,
  ) {}

  get locked(): boolean {
    return this.link !== undefined && this.link.locked && this.link.host.connected;
  }

  /** The host under its lock. A new connection would not hold the lock, so none is made. */
  get lockedHost(): LiveHost {
    if (this.link?.locked) return this.link.host;
    throw new Error("The host is not locked");
  }

  stopIfInterrupted(): void {
    if (this.stop.aborted) throw interrupted();
  }

  async lock({ by, timeout, onWait }: LockRequest): Promise<void> {
    if (this.locked) return;
    const link = await this.connect();
    const { nodeName } = link.identity;
    const { clock } = this.context;
    const deadline = clock.now() + timeout * 1000;
    for (let tries = 1; ; tries++) {
      const holder = await this.interruptibly(link.host, () =>
        link.host.tryLock(nodeName, `${by}, since ${timestamp(clock)}`),
      );
      if (holder === undefined) break;
      if (tries >= FEWEST_LOCK_TRIES && clock.now() >= deadline) {
        throw new Failure({
          code: "locked",
          summary: `${nodeName} is locked by ${holder}`,
          hint: "Wait for that apply to end, or raise --lock-timeout. A lock whose process is gone needs no clean-up.",
        });
      }
      if (tries === FEWEST_LOCK_TRIES - 1 && timeout > 0) onWait(holder, nodeName);
      await sleep(clock, Math.min(tries * 50, 500) * (0.5 + Math.random()));
    }
    link.locked = true;
  }

  read(needs: ReadRequest): Promise<TimedReading> {
    return this.timed((host, identity) => observe(host, needs, { identity }), "asked");
  }

  reread(needs: ReadRequest, earlier: Observed, list: ReadList, agesFrom: AgesFrom): Promise<TimedReading> {
    return this.timed((host) => reread(host, needs, earlier, list), agesFrom);
  }

  /** These reads can take long and cost the lock, so no step may rely on an earlier reading. */
  async readUse(): Promise<UseReplies> {
    const { host } = await this.connect();
    this.latest = undefined;
    const replies = await this.interruptibly(host, () => readUse(host));
    this.stopIfInterrupted();
    return replies;
  }

  /** Also frees the lock. */
  async close(): Promise<void> {
    const host = this.link?.host;
    this.link = undefined;
    this.latest = undefined;
    await host?.close();
  }

  private async timed(
    read: (host: LiveHost, identity: HostIdentity) => Promise<Observed>,
    agesFrom: AgesFrom,
  ): Promise<TimedReading> {
    const { host, identity, locked } = this.link?.locked ? this.link : await this.connect();
    if (locked) host.markTime();
    const asked = new Instant(this.context.clock);
    const reading = this.interruptibly(host, () => read(host, identity));
    // The reads are on their way by now, so the host notes this when it has answered them.
    if (locked && agesFrom === "answered") host.markTime();
    const observed = await reading;
    return (this.latest = {
      observed,
      since: agesFrom === "asked" ? asked : new Instant(this.context.clock),
    });
  }

  private async connect(): Promise<NonNullable<HostSession["link"]>> {
    if (this.link?.host.connected) return this.link;
    const host = openLiveHost(this.context, this.target, this.connection);
    this.connection.onOpen?.(host);
    try {
      const identity = await this.interruptibly(host, () => identify(host));
      const mismatch = identityMismatch(this.expected ?? identity, identity);
      if (mismatch !== undefined) {
        throw new Failure({
          code: "wrong-host",
          summary: `${formatTarget(this.target)} ${mismatch}`,
          hint: "Nothing was changed there. Check the target.",
        });
      }
      this.expected = identity;
      return (this.link = { host, identity, locked: false });
    } catch (error) {
      await host.close();
      throw error;
    }
  }

  private async interruptibly<Result>(host: LiveHost, read: () => Promise<Result>): Promise<Result> {
    let endGrace: (() => void) | undefined;
    const giveUp = (): void =>
      void (endGrace = this.context.clock.after(READ_GRACE_MS, () => host.abandon()));
    this.stop.addEventListener("abort", giveUp);
    try {
      this.stop.throwIfAborted();
      return await read();
    } catch (error) {
      throw this.stop.aborted ? interrupted() : error;
    } finally {
      endGrace?.();
      this.stop.removeEventListener("abort", giveUp);
    }
  }
}
