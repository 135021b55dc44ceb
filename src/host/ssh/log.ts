import { nonBlankLines } from "../../util/text.js";

const MOST_KEPT_TEXT = 64_000;
/** What ssh prints only because it is asked for its debug log. */
const CHATTER = /^(debug\d: |Authenticated to |Transferred: |Bytes per second: |OpenSSH_)/;
/** ssh writes its debug lines whole, but also into a line that a banner or another program has left open. */
const DEBUG_LINES = /(: )?(?:debug\d: [^\r\n]*\r\n)+/g;

/** Rejoins a line that was split after a colon, since dash writes "sh: 1: exec: " apart from the rest of its error. */
function withoutDebugLines(text: string): string {
  return text.replace(DEBUG_LINES, (_lines, colon?: string) => colon ?? "\n");
}

/** The end of an ssh's standard error. */
export class SshLog {
  private text = "";

  add(chunk: string): void {
    this.text = (this.text + chunk).slice(-MOST_KEPT_TEXT);
  }

  /** The lines that a person would have seen. */
  get messages(): string[] {
    return nonBlankLines(withoutDebugLines(this.text)).filter((line) => !CHATTER.test(line));
  }

  said(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.messages.join("\n"));
  }

  /** Searches the debug lines too. */
  noted(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.text);
  }

  /** How often the words occur in the log, including its debug lines. */
  count(words: string): number {
    return this.text.split(words).length - 1;
  }
}
