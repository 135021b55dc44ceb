import type { Plan } from "../../generated/plan.js";
import { count } from "../../util/text.js";
import { item, type Section } from "./markdown.js";
import { provenance } from "./wording.js";

// A Markdown page whose first screen can go into a change ticket. What does not fit there is folded away below.

const SCREEN_LINES = 40;
const SCREEN_CHARACTERS = 24_000;

/** A section of the first screen. Each of its blocks is one line. */
export interface TicketSection extends Section {
  /** Stands before the blocks in place of a heading, and is never cut. */
  lead?: string[];
}

const leadOf = ({ lead, title }: TicketSection): string[] => lead ?? ["", `### ${title}`];

/** The head: a title, and a list of facts. */
export function ticketHead(verdict: string, plan: Plan, facts: Record<string, string | undefined>): string[] {
  const all = { ...facts, Source: provenance(plan).map(item).join(" ") };
  return [
    `## scsicfg: ${item(verdict)}`,
    "",
    ...Object.entries(all).flatMap(([label, text]) => (text ? `- **${label}:** ${text}` : [])),
  ];
}

/** The sections take turns, so that each gets its share of the lines. */
function linesOfEach(sections: TicketSection[], room: number): number[] {
  const shares = sections.map(() => 0);
  let [lines, characters] = [room, SCREEN_CHARACTERS];
  for (let turn = 0; turn < room; turn++)
    for (const [index, { blocks }] of sections.entries()) {
      const block = blocks[turn];
      if (block !== undefined && lines-- > 0 && (characters -= block.length) > 0) shares[index] = turn + 1;
    }
  return shares;
}

/** `rest` has a folded section for each that was too long. */
export function firstScreen(head: string[], all: TicketSection[]): { text: string; rest: Section[] } {
  const sections = all.filter(({ blocks }) => blocks.length > 0);
  const shares = linesOfEach(sections, SCREEN_LINES - head.length - sections.flatMap(leadOf).length);
  const lines = [...head];
  const rest = sections.flatMap((section, index): Section[] => {
    const { blocks, title, noun } = section;
    const share = shares[index] ?? 0;
    const shown = share < blocks.length ? Math.max(share - 1, 0) : share;
    const bullet = /^ *- /.exec(blocks[0] ?? "")?.[0] ?? "";
    lines.push(...leadOf(section), ...blocks.slice(0, shown));
    if (shown === blocks.length) return [];
    lines.push(`${bullet}${count(blocks.length - shown, `more ${noun}`)} below`);
    return [
      {
        title: `${title}, continued`,
        noun,
        blocks: blocks.slice(shown).map((block) => block.trimStart()),
        folded: true,
      },
    ];
  });
  return { text: lines.join("\n"), rest };
}
