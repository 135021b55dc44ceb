// Output of real hosts, as it was published. It is third-party data and lies beside the checkout, not in it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./scratch-folder.js";

export const CAPTURES = process.env.CAPTURES ?? join(ROOT, "../shared/captures");
/** A folder that is named must be there. */
export const areCapturesAtHand = process.env.CAPTURES !== undefined || existsSync(CAPTURES);

/** Those in one capture. */
export function capturedReplies(name: string) {
  return readFileSync(join(CAPTURES, `${name}.txt`), "utf8")
    .split(/^\$ .*\n/m)
    .slice(1)
    .map((reply) => reply.replaceAll("[...]\n", ""));
}
