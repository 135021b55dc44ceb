/** Calls `onLine` for each whole line, and returns what follows the last line feed. */
export function eachLine(text: string, onLine: (line: string) => void): string {
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
    onLine(end === start ? "" : text.slice(start, text.charCodeAt(end - 1) === 13 ? end - 1 : end));
    start = end + 1;
  }
  return text.slice(start);
}

export function nonBlankLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim() !== "");
}
