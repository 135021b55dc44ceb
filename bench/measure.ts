import type { ScratchFolder } from "../test/support/scratch-folder.js";

export interface Contender {
  argv: string[];
  /** The exit status of a run that did its work. */
  status?: number;
  /** Runs before each run, untimed. */
  prepare?: () => void;
}

export interface Row {
  work: string;
  measured: string;
  target?: { text: string; met: boolean };
}

/** The median milliseconds of each contender. They take turns, so that a slow moment hits all alike. */
export async function race<Name extends string>(
  space: ScratchFolder,
  rounds: number,
  contenders: Record<Name, Contender>,
): Promise<Record<Name, number>> {
  const entries = (Object.entries(contenders) as [Name, Contender][]).map(([name, contender]) => ({
    name,
    ...contender,
    times: [] as number[],
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const {
      argv: [program = "", ...args],
      status = 0,
      prepare,
      times,
    } of entries) {
      prepare?.();
      const start = performance.now();
      const finished = await space.startProgram(program, args).finished;
      // The first round only warms the caches.
      if (round > 0) times.push(performance.now() - start);
      if (finished.status !== status)
        throw new Error(`${args.join(" ")}: ${finished.stdout.slice(-2000)}${finished.stderr}`);
    }
  }
  const medians = entries.map(({ name, times }) => [
    name,
    times.sort((a, b) => a - b)[Math.floor(rounds / 2)],
  ]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

function ratio(a: number, b: number): string {
  return `${(a / b).toFixed(2)}x (${Math.round(a)} / ${Math.round(b)} ms)`;
}

export function atMost(work: string, a: number, b: number, most: number): Row {
  return { work, measured: ratio(a, b), target: { text: `at most ${most}x`, met: a / b <= most } };
}

export function compared(work: string, a: number, b: number): Row {
  return { work, measured: ratio(a, b) };
}
