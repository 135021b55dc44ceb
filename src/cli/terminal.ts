import { dirname } from "node:path";
import { Failure, messageOf } from "../model/diagnostics.js";
import { createStyle, type Style, type TextOptions } from "../report/shared/style.js";
import { bytesOfText } from "../util/host-bytes.js";
import { piecesOf, type Text, visible } from "../util/text.js";
import { EXIT } from "./exit-status.js";
import type { Streams } from "./invocation.js";

type StreamName = "stdout" | "stderr";

/** A command's output, and its questions. */
export class Terminal {
  /** Whether standard output failed for another reason than that its reader has gone. */
  hasLostOutput = false;
  private readonly broken = new Set<StreamName>();
  private statusLine = "";
  private held: [StreamName, string][] | undefined;

  constructor(
    readonly streams: Streams,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  isInteractive(name: StreamName): boolean {
    return this.streams[name].isTerminal() && this.env.TERM !== "dumb";
  }

  /** The folder of the YAML file that standard output goes to, where the system tells. Otherwise the working directory. */
  folderOfStdout(): string {
    const file = this.streams.stdout.file() ?? "";
    return /\.ya?ml$/i.test(file) ? dirname(file) : ".";
  }

  /** A pipe or a file takes any width, unless COLUMNS gives one. */
  width(name: StreamName = "stdout"): number {
    return Number(this.env.COLUMNS) || (this.isInteractive(name) && this.streams[name].columns()) || Infinity;
  }

  textOptions({ verbose = false }: { verbose?: boolean }, name: StreamName = "stdout"): TextOptions {
    return { style: this.styleOf(name), verbose, width: this.width(name) };
  }

  styleOf(name: StreamName): Style {
    return createStyle(this.isInteractive(name) && !this.env.NO_COLOR);
  }

  /** A line on standard error that the next one, or any other output, replaces. */
  showStatusLine(text: string): void {
    if (this.held) return;
    if (text !== this.statusLine) this.write("stderr", `${text.padEnd(this.statusLine.length)}\r`);
    this.statusLine = text;
  }

  print(text: Text, name: StreamName = "stdout"): void {
    this.showStatusLine("");
    for (const piece of piecesOf(text)) {
      if (this.held) this.held.push([name, piece]);
      else this.write(name, piece);
    }
  }

  /** Holds back all that `work` prints, and drops it if `work` gives the exit status 0. */
  async silentOnSuccess(work: () => Promise<number>): Promise<number> {
    const held: [StreamName, string][] = (this.held = []);
    let status: number | undefined;
    try {
      return (status = await work());
    } finally {
      this.held = undefined;
      if (status !== EXIT.done) for (const [name, piece] of held) this.write(name, piece);
    }
  }

  /** One line on standard error. */
  note(text: string): void {
    this.print(`${visible(text)}\n`, "stderr");
  }

  /** Returns only if a person says yes. */
  async confirm(question: string, stop: AbortSignal, instead: string): Promise<void> {
    const answer = await this.streams.ask(`\n${question} Type yes to go on: `, stop);
    if (answer === undefined)
      throw new Failure({
        code: "cancelled",
        summary: "Nothing was changed: there is no terminal to ask on",
        hint: instead,
      });
    if (!/^y(es)?$/i.test(answer.trim()))
      throw new Failure({ code: "cancelled", summary: "Cancelled: nothing was changed" });
  }

  private write(name: StreamName, text: string): void {
    try {
      if (!this.broken.has(name)) this.streams[name].write(bytesOfText(text));
    } catch (error) {
      this.broken.add(name);
      // A reader that has gone away must not stop an apply half way. A full disk must not pass for success.
      if (name === "stderr" || ["EPIPE", "ECONNRESET"].includes((error as NodeJS.ErrnoException).code ?? ""))
        return;
      this.note(`error: Cannot write to standard output: ${messageOf(error)}`);
      this.hasLostOutput = true;
    }
  }
}
