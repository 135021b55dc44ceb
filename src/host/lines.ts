const CARRIAGE_RETURN = 13;

/** Calls `onLine` for each whole line, and returns what follows the last line feed: the next call's `begun`. */
export function eachLine(text: string, onLine: (line: string) => void, begun = ""): string {
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
    const line = start === 0 ? begun + text.slice(0, end) : text.slice(start, end);
    onLine(line !== "" && line.charCodeAt(line.length - 1) === CARRIAGE_RETURN ? line.slice(0, -1) : line);
    start = end + 1;
  }
  return start === 0 ? begun + text : text.slice(start);
}

export function nonBlankLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim() !== "");
}
