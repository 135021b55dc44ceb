import type { DeviceIdentifier } from "../../model/device-identifier.js";
import { ioOf } from "../../model/io.js";
import type { Lun } from "../../model/observed.js";
import { identifierIn, mayBePadded } from "../../scsimgr/parse-identifier.js";
import { reads } from "../../scsimgr/reads.js";
import type { Reader } from "../reader.js";

export async function readIdentifier(reader: Reader, lun: Lun): Promise<DeviceIdentifier> {
  const {
    result: lines,
    status,
    unrecorded,
    stderr,
    quote,
  } = await reader.attempt(reads.identifier(lun.device));
  if (unrecorded) return { refusal: "unrecorded", quote };
  const hasFailed = status !== 0 || (lines.length === 0 && stderr.length > 0);
  const found = identifierIn(hasFailed ? [...lines, ...stderr] : lines, lun.device);
  if ("texts" in found && !hasFailed)
    return {
      reply: lines.join("\n"),
      texts: found.texts,
      mayBePadded: mayBePadded(found.texts[0] ?? "", quote),
    };
  const refusal =
    "refusal" in found && (found.refusal === "unsupported" || !hasFailed) ? found.refusal : "other";
  const isCutOff = !lun.gone && ioOf(lun) === "no" && refusal !== "unsupported";
  return { refusal: isCutOff ? "without-io" : refusal, quote };
}
