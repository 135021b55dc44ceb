import type { SimState } from "../../src/generated/sim-host.js";
import { mayWrite, runProgram, type Output } from "../../src/sim/programs.js";

/** Stands between a command and the simulator. `run` carries the command out. */
export type Interceptor = (argv: string[], run: () => Output) => Output | Promise<Output>;

export const REFUSAL: Output = { status: 1, stdout: "", stderr: "scsimgr: ERROR: not today\n" };

/** A simulated host in this process, whose every call can be watched or tampered with. */
export abstract class WatchedHost {
  readonly calls: string[][] = [];
  intercept: Interceptor = (_argv, run) => run();

  constructor(public state: SimState) {}

  get writes(): string[][] {
    return this.calls.filter(mayWrite);
  }

  async answer(argv: string[]): Promise<Output> {
    this.calls.push(argv);
    return this.intercept(argv, () => runProgram(this.state, argv));
  }

  /** Gives what moves the host's own clock on by some seconds. */
  abstract movableClock(): (seconds: number) => void;

  /** Frees what it holds. */
  abstract stop(): void;
}
