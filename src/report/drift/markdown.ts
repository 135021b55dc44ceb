import type { DriftReport } from "../../assess/drift/drift.js";
import { driftHeadline } from "../shared/headline.js";
import {
  findingsSection,
  fitComment,
  heading,
  item,
  troubleSections,
  type Section,
} from "../shared/markdown.js";
import { driftLists } from "./wording.js";

const MOST_NAMES = 8;

export function driftMarkdown({ plan }: DriftReport): string {
  const lists = driftLists(plan.hosts, MOST_NAMES).map(([title, texts]): Section => ({
    title,
    noun: "line",
    blocks: texts.map((text) => `- ${item(text)}`),
  }));
  return fitComment(heading(driftHeadline(plan), plan), [
    ...troubleSections(plan),
    ...lists,
    findingsSection(plan),
  ]);
}
