// Ties a saved plan to the text that it was made from, wherever and however that text is stored.
import { createHash } from "node:crypto";
import { dirname, relative } from "node:path";
import type { FileSystem } from "../files/file-system.js";
import type { FileDigest } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import { listSome } from "../util/text.js";

/** `text` is decoded already, with plain line feeds. */
export function digestOf(text: string): string {
  return createHash("sha256")
    .update(text.endsWith("\n") ? text.slice(0, -1) : text)
    .digest("hex");
}

/** The main file comes last. */
export function fileDigests(fs: FileSystem, contents: FileDigest[]): FileDigest[] {
  const folder = fs.absolute(dirname(contents.at(-1)?.file ?? ""));
  const once = new Map(contents.map(({ file, sha256 }) => [file, sha256]));
  return [...once].map(([file, sha256]) => ({ file: relative(folder, fs.absolute(file)), sha256 }));
}

/** Refuses unless the files have the content that the plan records. */
export function requireMadeFrom(
  planFile: string,
  recorded: FileDigest[] | undefined,
  now: FileDigest[],
): void {
  const hint = "Nothing was changed. Plan again from these files, and review the new plan.";
  if (!recorded)
    throw new Failure({
      code: "made-from",
      summary: `${planFile} does not record which files it was made from`,
      hint,
    });
  // Names are left out of it: those of includes stand in the text, and the main file's does not matter.
  const differing = now.filter(({ sha256 }, index) => sha256 !== recorded[index]?.sha256);
  if (differing.length === 0 && now.length === recorded.length) return;
  const unseen = differing.filter(({ sha256 }) => !recorded.some((each) => each.sha256 === sha256));
  const names = (unseen.length > 0 ? unseen : now).map(({ file }) => file);
  throw new Failure({
    code: "made-from",
    summary: `${planFile} was not made from these files: it saw another text of ${listSome(names, 8)}`,
    hint,
  });
}
