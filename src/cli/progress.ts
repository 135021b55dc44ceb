import type { ConnectionOptions } from "../fleet/survey.js";
import type { Terminal } from "./terminal.js";

const BAR_WIDTH = 24;
const FRAME_MS = 100;
const LABELS = { read: "Reading hosts", apply: "Applying" };

/** Runs work with a bar on standard error, if that is a terminal. */
export function progressOn(terminal: Terminal): ConnectionOptions["track"] {
  return async (task, total, work) => {
    if (!terminal.isInteractive("stderr")) return work(() => undefined);
    let done = 0;
    const timer = setInterval(() => {
      const filled = Math.round((BAR_WIDTH * done) / Math.max(total, 1));
      terminal.showStatusLine(
        `${LABELS[task]} [${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${done}/${total}`,
      );
    }, FRAME_MS);
    try {
      return await work(() => void (done = Math.min(done + 1, total)));
    } finally {
      clearInterval(timer);
      terminal.showStatusLine("");
    }
  };
}
