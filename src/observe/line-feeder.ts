import { feed, type ReplyParser } from "../scsimgr/parser.js";
import { nonBlankLines } from "../util/text.js";

const MOST_STRAYS = 200;
const KEPT_ENDING = 2000;

/** Cuts a reply into lines for its parser, in whatever pieces it arrives. */
export class LineFeeder {
  readonly strays: string[] = [];
  understood = 0;
  private begun = "";
  private ending = "";

  constructor(private readonly parser: ReplyParser<unknown>) {}

  readonly push = (text: string): void => {
    this.ending = (this.ending + text.slice(-KEPT_ENDING)).slice(-KEPT_ENDING);
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      this.take(this.begun + text.slice(start, end));
      this.begun = "";
      start = this.parser.takeUsual?.(text, end + 1) ?? end + 1;
    }
    this.begun += text.slice(start);
  };

  /** False if the reply stops in the middle of a line. */
  end(): boolean {
    this.take(this.begun);
    return this.begun === "" || this.begun === "\r";
  }

  lastLines(amount: number): string[] {
    return nonBlankLines(this.ending).slice(-amount);
  }

  private take(raw: string): void {
    if (raw === "") return;
    const line = raw.endsWith("\r") ? raw.slice(0, -1) : raw;
    if (feed(this.parser, line)) this.understood++;
    else if (this.strays.length < MOST_STRAYS) this.strays.push(line);
  }
}
