import { type Host, NOT_RECORDED } from "../host/host.js";
import { Failure } from "../model/diagnostics.js";
import type { ReadReport } from "../model/observed.js";
import { diagnose } from "../scsimgr/diagnose.js";
import { badReply, cutShort, type Fault, IncompleteReply } from "../scsimgr/parser.js";
import { commandLine } from "../scsimgr/quoting.js";
import type { Read } from "../scsimgr/reads.js";
import { LineFeeder } from "./line-feeder.js";

export interface Reply<Result> {
  result: Result;
  status: number;
  /** Whether it ended with status 0, and without a stray line that sounds like an error. */
  quiet: boolean;
  /** How many of its lines were understood. */
  understood: number;
  stderr: string[];
  /** The host is a snapshot that lacks this command. */
  unrecorded: boolean;
  /** What the host said that explains a failure: its complaints, or else the reply's end. */
  quote: string[];
  /** The error for a reply that will not do. */
  refuse(fault: Fault): Failure;
}

const QUOTED_LINES = 5;
const SOUNDS_LIKE_ERROR = /^\s*scsimgr:|error|fail/i;

/** Runs reads through their parsers. */
export class Reader {
  private lastAnswerAt = 0;

  constructor(
    private readonly host: Host,
    private readonly report?: (read: ReadReport) => void,
  ) {}

  /** The reply, whatever its status. One that is cut short is an error. */
  async attempt<Result>(read: Read<Result>, timeout?: number): Promise<Reply<Result>> {
    const [{ argv }, parser] = [read, read.parser()];
    const sentAt = performance.now();
    const lines = new LineFeeder(parser);
    const { status, stderr } = await this.host.read(argv, lines.push, timeout);
    const whole = lines.end();
    const milliseconds = Math.round(performance.now() - Math.max(sentAt, this.lastAnswerAt));
    this.lastAnswerAt = performance.now();
    const complaints = [...lines.strays, ...stderr];
    this.report?.({ argv, milliseconds, status, understood: lines.understood, strays: complaints });

    const quote = [...lines.lastLines(QUOTED_LINES), ...stderr.slice(0, QUOTED_LINES)];
    const refuse = ({ code, words }: Fault): Failure =>
      new Failure({
        code,
        summary: `The reply to \`${commandLine(argv)}\` ${words}${status === 0 ? "" : ` (exit status ${status})`}`,
        hint: `Nothing is planned from such a reply. ${code === "truncated-reply" ? "If it ends there again" : "To see why"}, run the command on the host; \`scsicfg doctor\` shows each read.`,
        ...diagnose(argv, status, complaints.join("\n")),
        quote: quote.length > 0 ? quote : ["(no output)"],
      });
    if (!whole && !parser.mayLackLineFeed) throw refuse(cutShort(" in the middle of a line"));
    const quiet = status === 0 && !complaints.some((line) => SOUNDS_LIKE_ERROR.test(line));
    try {
      return {
        result: parser.finish(!quiet),
        status,
        quiet,
        understood: lines.understood,
        stderr,
        unrecorded: stderr.includes(NOT_RECORDED),
        quote,
        refuse,
      };
    } catch (error) {
      throw error instanceof IncompleteReply ? refuse(error.fault) : error;
    }
  }

  /** The reply of a read that must succeed. */
  async require<Result>(read: Read<Result>): Promise<Reply<Result>> {
    const reply = await this.attempt(read);
    if (reply.status !== 0) throw reply.refuse(badReply("is an error"));
    return reply;
  }
}
