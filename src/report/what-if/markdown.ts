import type { WhatIf } from "../../assess/what-if.js";
import { lunLabel } from "../../model/names/lun-ref.js";
import { count, listSome } from "../../util/text.js";
import { useGroups } from "../shared/lun-groups.js";
import { fitComment, item, type Section, troubleSections } from "../shared/markdown.js";
import { firstScreen, ticketHead } from "../shared/ticket.js";
import { deadPathTexts, lackingTexts, type LossList, lossLists, whatIfHeadline } from "./wording.js";

const MOST_NAMES = 12;
/** More would leave none of them room on the first screen. */
const MOST_LISTS = 5;

function groupLines({ luns, isGrave }: LossList): string[] {
  return useGroups(luns, isGrave ? 100 : MOST_NAMES).map(
    ({ text, luns: some }) => `- ${item([text, ...(isGrave ? deadPathTexts(some) : [])].join("; "))}`,
  );
}

/** A page whose first screen can go into a change ticket. */
export function whatIfMarkdown(report: WhatIf): string {
  const { plan, losses } = report;
  const { lists, morePoints } = lossLists(report, false);
  const head = ticketHead(whatIfHeadline(report), plan, {
    Hosts: item(
      listSome(
        plan.hosts.map(({ name }) => name),
        40,
      ),
    ),
    Note: item(lackingTexts(report, 40).join("; ")),
    "Left out":
      morePoints > 0 ? `${count(morePoints, "lesser point")}; \`--format json\` has all.` : undefined,
  });
  const sections = lists.map((list): Section => ({
    title: list.title,
    noun: "group",
    blocks: groupLines(list),
  }));
  const [errors, warnings] = troubleSections(plan);
  const onScreen = sections
    .slice(0, MOST_LISTS)
    .map((each) => ({ ...each, lead: ["", `### ${item(each.title)}`] }));
  const { text, rest } = firstScreen(head, [errors, ...onScreen, warnings]);
  return fitComment(text, [
    ...rest,
    ...sections.slice(MOST_LISTS).map((each) => ({ ...each, folded: true })),
    {
      title: "Every LUN that would lose I/O",
      noun: "LUN",
      blocks: losses.cutOff.map(
        (lun) => `- ${item(`${lun.host} ${lunLabel(lun)}, ${lun.open ? "open" : "closed"}`)}`,
      ),
      folded: true,
    },
  ]);
}
