import type { Clock } from "../../src/util/clock.js";

/** The real time, plus what a test adds. A wait takes no real time, and moves the clock on instead. */
export class TestClock implements Clock {
  /** In milliseconds. */
  ahead = 0;
  /** For waits on real processes. */
  waitsForReal = false;

  advance(milliseconds: number): void {
    this.ahead += milliseconds;
  }

  now(): number {
    return Date.now() + Math.floor(this.ahead);
  }

  steady(): number {
    return performance.now() + this.ahead;
  }

  after(delay: number, callback: () => void): () => void {
    if (this.waitsForReal) {
      const timer = setTimeout(callback, delay);
      return () => clearTimeout(timer);
    }
    const turn = setImmediate(() => (this.advance(delay), callback()));
    return () => clearImmediate(turn);
  }
}
