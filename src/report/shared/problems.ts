import type { Message, Source } from "../../model/diagnostics.js";
import { shorten, visible } from "../../util/text.js";
import { joinLines, table, type TextOptions } from "./style.js";
import { wrapped } from "./wrap.js";

const MOST_PROBLEMS = 200;
const MOST_ROWS = 10;
const EXCERPT_WIDTH = 120;

function excerpt({ line, column, text }: Source): string[] {
  if (!text?.trim()) return [];
  const start = column > EXCERPT_WIDTH - 20 ? column - 40 : 0;
  const show = (part: string): string => visible(part.replaceAll("\t", "→"));
  const gutter = String(line);
  const indent = show(text.slice(start, column - 1)).length;
  return [
    `  ${gutter} | ${show(shorten(text.slice(start), EXCERPT_WIDTH))}`,
    `  ${" ".repeat(gutter.length)} | ${" ".repeat(indent)}^`,
  ];
}

export function hintLines(
  { hint, paste }: Pick<Message, "hint" | "paste">,
  { style, width = Infinity }: TextOptions,
): string[] {
  if (hint === undefined) return [];
  const [advice = ""] = paste ? hint.split("\n") : [hint];
  return [
    ...wrapped(`  ${style.cyan("hint:")} ${visible(shorten(advice, 2000))}`, width),
    ...(paste ?? []).map((line) => `    ${visible(line)}`),
  ];
}

function tableLines([heads, ...rows]: string[][]): string[] {
  if (!heads) return [];
  const rest = rows.length > MOST_ROWS ? [`and ${rows.length - MOST_ROWS} more`] : [];
  return [...table([heads, ...rows.slice(0, MOST_ROWS)]), ...rest].map((line) => `  ${line}`);
}

function problemLines(problem: Message, options: TextOptions, host?: string): string[] {
  const [{ summary, quote = [], source }, { style, width = Infinity }] = [problem, options];
  const place = source ? `${source.file}:${source.line}:${source.column}: ` : "";
  const text = visible(shorten(host === undefined ? summary : `${host}: ${summary}`, 2000));
  return [
    ...wrapped(`${visible(place)}${style.bold(style.red("error:"))} ${text}`, width),
    ...(source ? excerpt(source) : []),
    ...quote.map((line) => `  > ${visible(shorten(line.replaceAll("\t", " ").trim(), 300))}`),
    ...tableLines(problem.table ?? []),
    ...hintLines(problem, options),
  ];
}

export function problemsText(problems: Message[], options: TextOptions, host?: string): string {
  const lines = problems.slice(0, MOST_PROBLEMS).flatMap((problem) => problemLines(problem, options, host));
  if (problems.length > MOST_PROBLEMS) lines.push(`... and ${problems.length - MOST_PROBLEMS} more errors`);
  return joinLines(lines);
}

/** GitHub Actions' workflow commands, which put each error on its line in the pull request. */
export function annotations(problems: Message[], locate: (file: string) => string): string {
  const data = (text: string): string => visible(text).replaceAll("%", "%25");
  const property = (text: string): string => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
  return joinLines(
    problems.slice(0, MOST_PROBLEMS).flatMap(({ summary, hint, source }) => {
      if (!source) return [];
      const message = [summary, hint ?? []].flat().map(data).join("%0A");
      return [
        `::error file=${property(locate(source.file))},line=${source.line},col=${source.column}::${message}`,
      ];
    }),
  );
}
