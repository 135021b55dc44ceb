import { isAilment } from "../../assess/deviations.js";
import type { DriftReport } from "../../assess/drift/drift.js";
import type { Finding } from "../../generated/plan.js";
import { visible } from "../../util/text.js";
import { keepingFindings } from "../shared/findings.js";
import { differs, driftHeadline } from "../shared/headline.js";
import { withoutRepeats } from "../shared/repeats.js";
import type { TextOptions } from "../shared/style.js";
import {
  cutUnlessVerbose,
  findingsSection,
  mostNames,
  reportText,
  section,
} from "../shared/text-sections.js";
import { driftLists } from "./wording.js";

/** The worst stands last, where a terminal still shows it. */
export function driftText({ plan }: DriftReport, options: TextOptions): string {
  const hosts = options.verbose ? plan.hosts : withoutRepeats(plan);
  const listed = (title: string, isMeant: (finding: Finding) => boolean): string[] =>
    findingsSection(title, keepingFindings(hosts, isMeant), options);
  const lists = driftLists(hosts, mostNames(options))
    .toReversed()
    .flatMap(([title, texts]) =>
      section(
        title,
        cutUnlessVerbose(texts.map(visible), options).map((text) => `  ${text}`),
        options,
      ),
    );
  const sections = [
    ...listed("Findings", (finding) => !isAilment(finding)),
    ...lists,
    ...listed("Paths that are down", (finding) => isAilment(finding) && finding.code === "path-unhealthy"),
    ...listed("LUNs without I/O", (finding) => isAilment(finding) && finding.code === "lun-unreachable"),
  ];
  const advice = plan.hosts.some(differs)
    ? "`scsicfg plan`, with the same file, shows the commands that end the drift."
    : "";
  return reportText(driftHeadline(plan), plan, sections, options, advice);
}
