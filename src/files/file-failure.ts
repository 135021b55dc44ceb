import { Failure, messageOf } from "../model/diagnostics.js";

const CAUSES = new Map([
  ["ENOENT", ["there is no such file or folder", "Check the name."]],
  ["EISDIR", ["it is a folder", "Name a file."]],
  ["ENOTDIR", ["a part of its path is not a folder", "Check the name."]],
  ["EEXIST", ["a file of that name is in the way", "Move it, or choose another name."]],
  ["EACCES", ["permission is denied", "Check its owner and mode."]],
  ["ENOSPC", ["the disk is full", "Free some space."]],
  ["EROFS", ["the file system is read-only", "Choose another place."]],
]);

/** `action` completes "Cannot ...". */
export function fileFailure(action: string, file: string, error: unknown, hintIfMissing?: string): Failure {
  const code = (error as NodeJS.ErrnoException).code ?? "";
  const [cause = messageOf(error), hint] = CAUSES.get(code) ?? [];
  return new Failure({
    code: "file-error",
    summary: `Cannot ${action} ${file}: ${cause}`,
    hint: code === "ENOENT" ? (hintIfMissing ?? hint) : hint,
  });
}
