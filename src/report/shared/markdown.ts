import type { HostPlan, Plan } from "../../generated/plan.js";
import { distinct, lineOf } from "../../model/diagnostics.js";
import { count, shorten, visible } from "../../util/text.js";
import { findingAdvice, findingLabel, findingText, foldFindings, lunsWithUse } from "./findings.js";
import { foldAcrossHosts, hostsText, warningTexts } from "./fold.js";
import { useGroups } from "./lun-groups.js";
import { markup } from "./markup.js";

/** GitHub takes 65,536 characters in a comment. */
export const LONGEST_COMMENT = 65_000;
const LONGEST_ITEM = 1500;
/** Kept free for each section's heading and its note of what was cut. */
const SECTION_FRAME = 300;

/** Text that stays text: no markup, HTML, link, mention, reference or emoji comes of it. */
export function escapeMarkdown(text: string): string {
  return visible(text)
    .replaceAll("&", "&amp;")
    .replace(/[\\`*[\]|~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])/g, "\\$&")
    .replaceAll("<", "&lt;")
    .replace(/(?<!-)>/g, "&gt;")
    .replace(/[@#](?=\w)|:(?=\/\/|(?:[a-z_]+|[+-]1|100|1234):)|(?<=\bwww)\./g, "$&<!-- -->");
}

export function item(text: string): string {
  return escapeMarkdown(shorten(text, LONGEST_ITEM));
}

export interface Section {
  title: string;
  /** What one block is, for the note of what was cut. */
  noun: string;
  blocks: string[];
  /** Lines of a folded code block, in place of Markdown. */
  code?: boolean;
  /** Shown only after a click. */
  folded?: boolean;
}

function render({ title, noun, blocks, code, folded }: Section, shown: string[]): string {
  const cut = blocks.length - shown.length;
  const note =
    cut > 0
      ? `\n\n**Cut to fit one comment: ${cut} of ${count(blocks.length, noun)} not shown.** \`--format json\` has all.`
      : "";
  if (!code && !folded) return `\n\n### ${title}\n\n${shown.join("\n")}${note}`;
  // Every line starts with `scsimgr` or `#`, so none can close the fence.
  const body = code ? ["```sh", ...shown, "```"] : shown;
  return (shown.length > 0 ? foldedBlock(title, body) : "") + note;
}

export function foldedBlock(title: string, lines: string[]): string {
  return `\n\n${markup`<details><summary>${title}</summary>`.text}\n\n${lines.join("\n")}\n\n</details>`;
}

/** `head` is never cut. Each section gets what room those before it leave, less a share for those after it. */
export function fitComment(head: string, all: Section[]): string {
  const sections = all.filter(({ blocks }) => blocks.length > 0);
  const sizeOf = (blocks: string[]): number => blocks.reduce((size, block) => size + block.length + 1, 0);
  let text = head;
  for (const [index, section] of sections.entries()) {
    const later = sections.slice(index + 1);
    const free = LONGEST_COMMENT - text.length - SECTION_FRAME * (later.length + 1);
    let room = free - later.reduce((kept, { blocks }) => kept + Math.min(sizeOf(blocks), free / 8), 0);
    const overflow = section.blocks.findIndex((block) => (room -= block.length + 1) < 0);
    text += render(section, overflow < 0 ? section.blocks : section.blocks.slice(0, overflow));
  }
  return `${text}\n`;
}

export function troubleSections({ hosts }: Plan): [errors: Section, warnings: Section] {
  const errors = foldAcrossHosts(
    hosts,
    (host) => host.errors,
    ({ summary }) => summary,
  ).map(({ sample: { summary, source }, hosts: names }) => {
    return `- **${item(hostsText(names, 20))}**: ${item(summary + (source ? ` (${lineOf(source)})` : ""))}`;
  });
  return [
    { title: "Errors", noun: "error", blocks: errors },
    {
      title: "Warnings",
      noun: "warning",
      blocks: warningTexts(hosts).map((warning) => `- Warning: ${item(warning)}`),
    },
  ];
}

export function findingsSection(title: string, hosts: HostPlan[]): Section {
  const blocks = foldFindings(hosts).flatMap((fold) => {
    const [code, hint] = [findingLabel(fold.sample), findingAdvice(fold.sample)];
    const groups = useGroups(lunsWithUse(fold), 40).map(({ text }) => `  - ${item(text)}`);
    const text = groups.length > 0 ? fold.sample.message : findingText(fold, hosts.length > 1, 8);
    return [`- \`${code}\` ${item(text)}${hint === undefined ? "" : `. ${item(hint)}`}`, ...groups];
  });
  return { title, noun: "finding", blocks };
}

/** The errors that have lines to paste, each with those lines as an indented code block. */
export function fixesSection({ hosts }: Plan): Section {
  const errors = distinct(hosts.flatMap((host) => host.errors.filter(({ paste }) => paste)));
  const blocks = errors.flatMap(({ summary, hint = "", paste = [] }) => [
    `\n${item(`${summary}. ${hint.split("\n")[0] ?? ""}`)}\n`,
    ...paste.map((line) => `    ${visible(line)}`),
  ]);
  return { title: "How to fix the errors", noun: "line", blocks, folded: true };
}
