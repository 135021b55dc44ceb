import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./scratch-folder.js";

export const readPage = (page: string): string => readFileSync(join(ROOT, page), "utf8");

/** The text of each of a page's code blocks in that language. */
export function codeBlocks(page: string, language: string): string[] {
  return [...readPage(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)]
    .filter(([, own]) => own === language)
    .map(([, , text]) => text);
}
