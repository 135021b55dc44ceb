import { relative, resolve } from "node:path";
import type { HostPlan } from "../generated/plan.js";
import type { Problem } from "../model/failure.js";
import { groupBy } from "../model/grouping.js";
import { listSome, visible } from "../model/text.js";
import { annotations, problemsText } from "../report/problems.js";
import { createStyle, type Style } from "../report/style.js";
import { EXIT } from "./exit-status.js";

const guarded = new Set<NodeJS.WriteStream>();
let outputLost = false;
let statusLine = "";

/** Streams are opened on first use, which a command that prints one line would notice. */
function stream(name: "stdout" | "stderr"): NodeJS.WriteStream {
  const opened = process[name];
  if (guarded.has(opened)) return opened;
  guarded.add(opened);
  // A reader that has gone away must not stop an apply half way. A full disk must not pass for success.
  return opened.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || name === "stderr" || outputLost) return;
    outputLost = true;
    note(`error: Cannot write to standard output: ${error.message}`);
  });
}

export function failOnLostOutput(): void {
  process.on("exit", () => {
    if (outputLost) process.exitCode = EXIT.error;
  });
}

export function isTerminal(name: "stdout" | "stderr"): boolean {
  return stream(name).isTTY && process.env.TERM !== "dumb";
}

export function styleOf(name: "stdout" | "stderr"): Style {
  return createStyle(isTerminal(name) && !process.env.NO_COLOR);
}

/** A line on standard error that the next one, or any other output, replaces. */
export function showStatusLine(text: string): void {
  if (text !== statusLine) stream("stderr").write(`${text.padEnd(statusLine.length)}\r`);
  statusLine = text;
}

export function print(text: string, name: "stdout" | "stderr" = "stdout"): void {
  showStatusLine("");
  stream(name).write(text);
}

/** One line on standard error. */
export function note(text: string): void {
  print(`${visible(text)}\n`, "stderr");
}

export function showProblems(problems: Problem[], host?: string): void {
  print(problemsText(problems, styleOf("stderr"), host), "stderr");
  if (process.env.GITHUB_ACTIONS !== "true") return;
  print(
    annotations(problems, (file) => relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(file))),
    "stderr",
  );
}

/** Errors that many hosts share are shown once. */
export function showHostErrors(hosts: Pick<HostPlan, "name" | "errors">[], fleet: boolean): void {
  const failed = hosts.filter(({ errors }) => errors.length > 0);
  for (const alike of groupBy(failed, ({ errors }) => JSON.stringify(errors)).values()) {
    showProblems(
      alike[0].errors,
      fleet
        ? listSome(
            alike.map(({ name }) => name),
            10,
          )
        : undefined,
    );
  }
}
