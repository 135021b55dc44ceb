import type { Declared } from "../../model/desired.js";
import type { Problem } from "../../model/diagnostics.js";
import type { HostUse } from "../../model/use.js";
import { globMatcher } from "../../util/glob.js";
import { listSome } from "../../util/text.js";

/** An error for each of the file's patterns that may fit disks which the host does not show to be in the group. */
export function groupProblems(patterns: Declared[], use: HostUse | undefined): Problem[] {
  return patterns.flatMap(({ value, source }): Problem[] => {
    const fits = globMatcher(value);
    const groups = use?.groups.filter(({ name }) => fits(name)) ?? [];
    const isNamedWhole = groups.some(({ name, isListedWhole }) => name === value && isListedWhole);
    const unplaced = groups.find((group) => group.unplaced.length > 0);
    if (!use?.hasAllGroups && !isNamedWhole)
      return [
        {
          code: "unreadable",
          summary: `The file matches by volume_group ${value}, and the host's groups cannot be read, since ${use?.failures.join("; and ") || "they were not asked for"}`,
          hint: "Let scsicfg run that command, or take the snapshot again. Otherwise match these disks by WWID or alias.",
          source,
        },
      ];
    return unplaced
      ? [
          {
            code: "unreadable",
            summary: `The group ${unplaced.name} has disks whose names lead to no device file: ${listSome(unplaced.unplaced, 3)}`,
            hint: "Match these disks by WWID or alias.",
            source,
          },
        ]
      : [];
  });
}
