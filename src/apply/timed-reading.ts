import type { Observed } from "../model/observed.js";
import type { Clock } from "../util/clock.js";

/** Paths can fail at any moment, so nothing is disabled on the strength of an older reading. */
export const OLDEST_READING_SECONDS = 30;

/** A moment, by two clocks: the wall clock can be set back, and the steady one stands still while the machine sleeps. */
export class Instant {
  private readonly wallTime: number;
  private readonly steadyTime: number;

  constructor(private readonly clock: Clock) {
    this.wallTime = clock.now();
    this.steadyTime = clock.steady();
  }

  get isLongAgo(): boolean {
    const age = Math.max(this.clock.now() - this.wallTime, this.clock.steady() - this.steadyTime);
    return age >= OLDEST_READING_SECONDS * 1000;
  }
}

export interface TimedReading {
  observed: Observed;
  /** When its age starts. The host has noted the same moment by its own clock. */
  since: Instant;
}
