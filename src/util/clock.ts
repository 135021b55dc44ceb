/** Time as a command sees it. All figures are in milliseconds. */
export interface Clock {
  /** Since 1970. It can be set back. */
  now(): number;
  /** Since any start. It never goes back, but stands still while the machine sleeps. */
  steady(): number;
  /** Calls back after a delay, unless the returned function is called first. */
  after(delay: number, callback: () => void): () => void;
}

export function sleep(clock: Clock, delay: number): Promise<void> {
  return new Promise((resolve) => clock.after(delay, resolve));
}

/** 2027-01-31T10:15:00.000Z */
export function timestamp(clock: Clock): string {
  return new Date(clock.now()).toISOString();
}
