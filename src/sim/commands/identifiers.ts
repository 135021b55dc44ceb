import type { SimLun, SimState } from "../../generated/sim-host.js";
import { requestedLun, type Request } from "../command-line.js";
import { deviceFile, getsIo, Refusal } from "../devices.js";
import { unpublishedSuccess } from "./scopes.js";

function identifiedLun(state: SimState, request: Request): { lun: SimLun; text: string } {
  const lun = requestedLun(state, request);
  if (!lun) throw new Refusal(`${request.command} needs a LUN`);
  const { identifier = lun.class === "disk" && !lun.critical } = lun;
  if (identifier === false) throw new Refusal(`LUN ${deviceFile(lun)} does not support Device Identifier`);
  if (!getsIo(lun)) throw new Refusal(`cannot open LUN ${deviceFile(lun)}`);
  return { lun, text: identifier === true ? "" : identifier };
}

export function getDevid(state: SimState, request: Request): string {
  const { lun, text } = identifiedLun(state, request);
  const device = deviceFile(lun);
  return {
    labelled: `Device Identifier for LUN ${device} = ${text}\n`,
    quoted: `scsimgr: device identifier of ${device}: "${text}"\n`,
    sentence:
      text === ""
        ? `LUN ${device} has no device identifier.\n`
        : `The device identifier of LUN ${device} is ${text}.\n`,
    heading: `\n        DEVICE IDENTIFIER FOR LUN : ${device}\n\n${text}\n`,
    bare: `${text}\n`,
  }[state.switches.identifierWording ?? "labelled"];
}

export function setDevid(state: SimState, request: Request): string {
  const { lun } = identifiedLun(state, request);
  const [text, ...more] = request.keywords;
  if (text === undefined || more.length > 0 || (text === "" && state.switches.emptyIdentifier === "refused"))
    throw new Refusal("invalid device identifier");
  lun.identifier = text;
  if (text === "" && lun.class === "disk" && !lun.critical) delete lun.identifier;
  return unpublishedSuccess(state, `scsimgr: device identifier of LUN ${deviceFile(lun)} set successfully\n`);
}
