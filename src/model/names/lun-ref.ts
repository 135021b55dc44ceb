import { showValue } from "../../util/text.js";
import { type LunView, runningNow } from "../observed.js";

/** A LUN of one host, by every name under which a person may know it. An empty name is one that it lacks. */
export interface LunRef {
  host: string;
  device: string;
  alias: string;
  wwid: string;
}

export function lunRef(host: string, lun: LunView): LunRef {
  return { host, device: lun.device, alias: runningNow(lun, "alias") ?? "", wwid: lun.wwid };
}

/** The same for one LUN on every host that shares it. */
export function lunIdentity({ host, device, wwid }: Omit<LunRef, "alias">): string {
  return wwid || `${host} ${device}`;
}

/** /dev/rdisk/disk7 (redo-a, 0x6000...) */
export function lunLabel({ device, wwid, alias }: LunRef): string {
  const names = [alias && showValue(alias), wwid].filter(Boolean);
  return `${device}${names.length > 0 ? ` (${names.join(", ")})` : ""}`;
}
