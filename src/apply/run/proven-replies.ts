import type { Operation } from "../../generated/plan.js";
import { wordsOf } from "../../host/host.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import type { Observed } from "../../model/observed.js";
import { pathOf } from "../../objects/lunpath.js";
import { deviceOf, keyOf, lunOf } from "../../objects/subjects.js";
import { getOrAdd } from "../../util/grouping.js";
import type { Step } from "../journal/step-log.js";

/** What differs from one object's reply to the next, each longer text before any that may be a part of it. */
function namesIn(observed: Observed, { object, changes }: Operation): string[] {
  const lun = lunOf(observed, object);
  const device = deviceOf(object);
  return [
    changes[0]?.value ?? "",
    keyOf(object).trimEnd(),
    device,
    shortDeviceName(device),
    pathOf(observed, object)?.name ?? "",
    lun?.hardwarePath ?? "",
  ].map(wordsOf);
}

/** The replies without a published wording that a read-back has shown to mean success. */
export class ProvenReplies {
  private readonly templates = new Map<string, Set<string>>();

  /** What the host has said so far when it did such a step, as it would say it of this one. */
  of(observed: Observed, operation: Operation): string[] {
    const names = namesIn(observed, operation);
    const templates = [...(this.templates.get(replyClassOf(observed, operation)) ?? [])];
    return templates.map((template) =>
      template.replace(/\0(\d)/g, (_, index: string) => names[Number(index)] ?? ""),
    );
  }

  covers(observed: Observed, { operation, result }: Step): boolean {
    return this.of(observed, operation).includes(wordsOf(result.reply ?? ""));
  }

  add(observed: Observed, { operation, result }: Step): void {
    const template = namesIn(observed, operation).reduce(
      (text, name, index) => (name === "" ? text : text.replaceAll(name, `\0${index}`)),
      wordsOf(result.reply ?? ""),
    );
    getOrAdd(this.templates, replyClassOf(observed, operation), () => new Set()).add(template);
  }
}

/** A disable may show on an open LUN and not on a closed one, so each must prove itself. */
function replyClassOf(observed: Observed, { verb, object }: Operation): string {
  return `${verb} ${lunOf(observed, object)?.open ? "open" : "closed"}`;
}
