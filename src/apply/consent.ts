import type { HostPlan, Risk } from "../generated/plan.js";
import type { Problem } from "../model/diagnostics.js";
import { ioOf } from "../model/io.js";
import { lunLabel } from "../model/names/lun-ref.js";
import { devicesOf, type Lun } from "../model/observed.js";
import { RiskMarks, RISKS } from "../plan/safety/risks.js";
import { count, listSome } from "../util/text.js";

/** How a person agrees to a plan: by answering after seeing it, by having reviewed it as a file, or unseen. */
export type Approval = "question" | "saved-plan" | "yes";

/** Which LUN on which host may meet which risk. It is made once a run, from the whole plan as it is shown. */
export class Consent {
  private readonly marked: Map<string, RiskMarks>;
  /** With --yes, a risk that the plan marks on no host can only be allowed for whatever turns up. */
  private readonly blanket: Risk[];

  constructor(
    hosts: Pick<HostPlan, "name" | "operations">[],
    private readonly allowed: readonly Risk[],
    approval: Approval,
  ) {
    this.marked = new Map(hosts.map(({ name, operations }) => [name, new RiskMarks(operations)]));
    const isMarked = (risk: Risk): boolean =>
      hosts.some(({ operations }) => operations.some(({ risks }) => risks.includes(risk)));
    this.blanket = approval === "yes" ? allowed.filter((risk) => !isMarked(risk)) : [];
  }

  accepts(host: string, risk: Risk, lun: Lun): boolean {
    if (this.blanket.includes(risk)) return true;
    return this.allowed.includes(risk) && (this.marked.get(host)?.has(risk, lun) ?? false);
  }

  /** The reasons to refuse a host's plan as a whole. */
  refusals(host: string): Problem[] {
    return (this.marked.get(host)?.list(host) ?? [])
      .filter(({ risk }) => !this.allowed.includes(risk))
      .map(({ risk, luns }) => ({
        code: "risk-refused",
        objects: devicesOf(luns),
        summary: `Refused (${risk}): on ${host}, ${count(luns.length, "LUN")} ${RISKS[risk]}: ${listSome(luns.map(lunLabel), 8)}`,
        hint: `If that is meant, pass --allow ${risk}.`,
      }));
  }

  /**
   * A rollback may undo this run's own steps on a LUN, but not leave it with less than it was `found` with, whatever
   * is allowed. `disabledHere` says that this run is known to have disabled it.
   */
  acceptsInRollback(
    host: string,
    risk: Risk,
    { found, now, disabledHere }: { found?: Lun; now: Lun; disabledHere: boolean },
  ): boolean {
    if (risk === "enable-lun") return disabledHere || this.allowed.includes(risk);
    if (!found || ioOf(found) !== "no") return false;
    const openedSince = now.open && !found.open;
    return !openedSince || this.accepts(host, risk, now);
  }
}
