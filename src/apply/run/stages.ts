import type { Operation } from "../../generated/plan.js";
import { deviceOf } from "../../objects/subjects.js";
import { mayGiveIo, mayTakeIo } from "../../plan/safety/io-steps.js";
import type { Step } from "../journal/step-log.js";

/** Stands for every LUN, as the device of a scope or a port does. */
const ALL = "";

function kindOfStage({ phase, object }: Operation): string {
  if (phase === "disable") return `disable ${object.kind}`;
  const making = ["enable", "add", "write"].includes(phase) ? "make" : phase;
  return object.kind === "path" && phase !== "enable" ? `${making} weights` : making;
}

/** Numbers the stages. The host is read back after each, so no step that may take I/O relies on one that is not known to hold. */
export function stagesOf(steps: Step[]): Map<Step, number> {
  let stage = { number: 0, kind: "", isGuarded: false, givesTo: new Set<string>() };
  return new Map(
    steps.map((step) => {
      const { operation } = step;
      const [kind, device, isGuarded] = [
        kindOfStage(operation),
        deviceOf(operation.object),
        mayTakeIo(operation),
      ];
      const { givesTo } = stage;
      const mayRely =
        !stage.isGuarded || givesTo.has(ALL) || (device === ALL ? givesTo.size > 0 : givesTo.has(device));
      if (kind !== stage.kind || (isGuarded && mayRely))
        stage = { number: stage.number + 1, kind, isGuarded, givesTo: new Set() };
      if (mayGiveIo(operation)) stage.givesTo.add(device);
      return [step, stage.number];
    }),
  );
}
