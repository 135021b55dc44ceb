import type { PathRule } from "../model/desired.js";
import { GoalWriter } from "./goal-writer.js";
import { Selection } from "./select.js";

/** A path that the host lists only in part would not show a disable. If it is dead, it needs none. */
export function resolvePaths(writer: GoalWriter, selection: Selection, rule: PathRule): void {
  const { match, state } = rule;
  for (const { lun, path } of selection.selectPaths(rule)) {
    const isLeftover = lun.gone || (path.health === "" && (path.name === "" || path.condition === "failed"));
    writer.goals.chosenByPort[match.target_port && !match.hba ? "add" : "delete"](path.address);
    const mustChange = path.disabled !== (state.value === "disabled");
    if (mustChange && isLeftover && !match.path) {
      writer.goals.states.delete(path.address);
      writer.passOver(path.address, "is left of a device or path that is gone", rule.source);
    } else if (mustChange && path.health === "") {
      writer.goals.problems.push({
        summary: `ioscan gives no health for ${path.address} of ${lun.device}, so its disable could not be read back`,
        hint: "Have the host list that path again, remove it with rmsf, or keep the entry from matching it.",
        source: state.source,
      });
    } else writer.addState(path.address, state);
  }
}
