import { isTerminal, showStatusLine } from "./terminal.js";

const BAR_WIDTH = 24;
const FRAME_MS = 100;

/** Runs work with a bar on standard error, if that is a terminal. `advance` counts one unit as done. */
export async function withProgress<Result>(
  label: string,
  total: number,
  work: (advance: () => void) => Promise<Result>,
): Promise<Result> {
  if (!isTerminal("stderr")) return work(() => undefined);
  let done = 0;
  const timer = setInterval(() => {
    const filled = Math.round((BAR_WIDTH * done) / Math.max(total, 1));
    showStatusLine(`${label} [${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${done}/${total}`);
  }, FRAME_MS);
  try {
    return await work(() => void (done = Math.min(done + 1, total)));
  } finally {
    clearInterval(timer);
    showStatusLine("");
  }
}
