import { nonBlankLines } from "../../util/text.js";

const MOST_KEPT_TEXT = 64_000;
/** What ssh prints only because it is asked for its debug log. */
const CHATTER = /^(debug\d: |Authenticated to |Transferred: |Bytes per second: |OpenSSH_)/;
/** ssh writes a debug line at once, but a ProxyCommand's shell may write its error in pieces on both sides of it. */
const DEBUG_LINE = /debug\d: [^\r\n]*\r\n/g;

/** The end of an ssh's standard error. */
export class SshLog {
  private text = "";

  add(chunk: string): void {
    this.text = (this.text + chunk).slice(-MOST_KEPT_TEXT);
  }

  /** The lines that a person would have seen. */
  get messages(): string[] {
    return nonBlankLines(this.text.replace(DEBUG_LINE, "")).filter((line) => !CHATTER.test(line));
  }

  said(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.messages.join("\n"));
  }

  /** Searches the debug lines too. */
  noted(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.text);
  }
}
