import { isAilment } from "../../assess/deviations.js";
import type { DriftReport } from "../../assess/drift/drift.js";
import { keepingFindings } from "../shared/findings.js";
import { driftHeadline } from "../shared/headline.js";
import { findingsSection, fitComment, item, type Section, troubleSections } from "../shared/markdown.js";
import { withoutRepeats } from "../shared/repeats.js";
import { provenance } from "../shared/wording.js";
import { driftLists } from "./wording.js";

const MOST_NAMES = 8;

export function driftMarkdown({ plan }: DriftReport): string {
  const hosts = withoutRepeats(plan);
  const lists = driftLists(hosts, MOST_NAMES).map(([title, texts]): Section => ({
    title,
    noun: "line",
    blocks: texts.map((text) => `- ${item(text)}`),
  }));

  return fitComment(
    [`## scsicfg: ${item(driftHeadline(plan))}`, ...provenance(plan).map(item)].join("\n\n"),
    [
      findingsSection("LUNs and paths without I/O", keepingFindings(hosts, isAilment)),
      ...troubleSections(plan),
      ...lists,
      findingsSection(
        "Findings",
        keepingFindings(hosts, (finding) => !isAilment(finding)),
      ),
    ],
  );
}
