/** How a read ended. Its standard output has gone to the caller as it came. */
export interface CallEnd {
  status: number;
  stderr: string[];
}

/** What a snapshot answers to a command that it lacks. */
export const NOT_RECORDED = "The snapshot holds no reply to this command.";

export interface Write {
  argv: string[];
  /** The next write is run only after exit status 0 and a reply that holds all of these. */
  phrases: string[];
  /** If given, it is also run only if the reply's words are exactly those of one of these. */
  provenReplies?: string[];
  /** If given, this write is run only within so many seconds of the last `markTime`. */
  within?: number;
}

export interface WriteReply {
  status: number;
  text: string;
}

/** A transport: the only way to a host. Calls are answered in the order in which they were made. */
export interface Host {
  readonly simulated: boolean;
  /** Set for a snapshot. */
  readonly takenAt?: string;
  /** A read with a `timeout` of its own, in seconds, is one that the caller can do without. */
  read(argv: string[], onText: (text: string) => void, timeout?: number): Promise<CallEnd>;
  close(): Promise<void>;
}

export interface LiveHost extends Host {
  /** False once the connection is lost or closed. */
  readonly connected: boolean;
  /** Takes the host's lock, or says who holds it. */
  tryLock(nodeName: string, holder: string): Promise<string | undefined>;
  /**
   * Runs writes in order, for as long as their conditions hold and `stop` has not aborted. When this resolves, a
   * write without a reply was not run. When it rejects, such a write may have been.
   */
  write(
    writes: Write[],
    onReply: (reply: WriteReply) => void,
    stop: AbortSignal,
  ): Promise<{ tooLate: boolean }>;
  /** Under the lock: notes the host's own time, once the reads that were asked for before have ended. */
  markTime(): void;
  /** Ends the connection without waiting for answers. */
  abandon(): void;
}

export interface Connection {
  sudo: boolean;
  /** Seconds of silence after which a command counts as hung. */
  timeout: number;
  disableTimeout: number;
  /** Keeps a terminal's Ctrl-C from reaching ssh, so that a running step can finish. */
  shielded: boolean;
  /** Is given each connection before its first use. */
  onOpen?: (host: LiveHost) => void;
}

export function succeeded({ phrases }: Write, { status, text }: WriteReply): boolean {
  return status === 0 && phrases.every((phrase) => text.includes(phrase));
}

/** A reply as the host's shell splits and joins it. */
export function wordsOf(text: string): string {
  return text
    .split(/[ \t\n]+/)
    .filter(Boolean)
    .join(" ");
}

/** Whether a batch goes on after this reply. */
export function goesOn(write: Write, reply: WriteReply): boolean {
  return succeeded(write, reply) && (write.provenReplies?.includes(wordsOf(reply.text)) ?? true);
}
