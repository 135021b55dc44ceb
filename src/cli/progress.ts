import { isTerminal, print } from "./terminal.js";

const BAR_WIDTH = 24;
const FRAME_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

/** Runs work with a bar on standard error, if that is a terminal. `advance` counts one unit as done. */
export async function withProgress<Result>(
  label: string,
  total: number,
  work: (advance: () => void) => Promise<Result>,
): Promise<Result> {
  if (!isTerminal("stderr")) return work(() => undefined);
  let done = 0;
  const draw = (): void => {
    const filled = Math.round((BAR_WIDTH * done) / Math.max(total, 1));
    // The cursor goes back to the start, so that a message simply overwrites the bar.
    print(
      `${CLEAR_LINE}${label} [${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${done}/${total}\r`,
      "stderr",
    );
  };
  const timer = setInterval(draw, FRAME_MS);
  try {
    return await work(() => void (done = Math.min(done + 1, total)));
  } finally {
    clearInterval(timer);
    print(CLEAR_LINE, "stderr");
  }
}
