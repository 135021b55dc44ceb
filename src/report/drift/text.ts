import type { DriftReport } from "../../assess/drift/drift.js";
import { visible } from "../../util/text.js";
import { driftHeadline } from "../shared/headline.js";
import { joinLines, type TextOptions } from "../shared/style.js";
import { cutUnlessVerbose, findingsSection, headLines, mostNames, section } from "../shared/text-sections.js";
import { driftLists } from "./wording.js";

export function driftText({ plan }: DriftReport, options: TextOptions): string {
  const lists = driftLists(plan.hosts, mostNames(options)).flatMap(([title, texts]) =>
    section(
      title,
      cutUnlessVerbose(texts.map(visible), options).map((text) => `  ${text}`),
      options,
    ),
  );
  return joinLines([
    ...headLines(driftHeadline(plan), plan, options),
    ...lists,
    ...findingsSection(plan, options),
  ]);
}
