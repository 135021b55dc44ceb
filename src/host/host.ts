/** How a read ended. Its standard output has gone to the caller as it came. */
export interface CallEnd {
  status: number;
  stderr: string[];
}

export interface Write {
  argv: string[];
  /** The next write is run only after exit status 0 and a reply that holds all of these. */
  phrases: string[];
}

export interface WriteReply {
  status: number;
  text: string;
}

/** The only door to a host. Calls are answered in the order in which they were made. */
export interface Host {
  readonly simulated: boolean;
  /** Set for a snapshot. */
  readonly takenAt?: string;
  read(argv: string[], onText: (text: string) => void): Promise<CallEnd>;
  close(): Promise<void>;
}

export interface LiveHost extends Host {
  /** False once the connection is lost or closed. */
  readonly connected: boolean;
  /** Takes the host's lock, or says who holds it. */
  tryLock(nodeName: string, holder: string): Promise<string | undefined>;
  /**
   * Runs writes in order, up to the first failure or until `stop` aborts. When this resolves, a write without
   * a reply was not run. When it rejects, such a write may have been.
   */
  write(writes: Write[], onReply: (reply: WriteReply) => void, stop: AbortSignal): Promise<void>;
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
}

export function succeeded({ phrases }: Write, { status, text }: WriteReply): boolean {
  return status === 0 && phrases.every((phrase) => text.includes(phrase));
}
