import type { Lun } from "../../model/observed.js";
import { badReply, cutShort } from "../../scsimgr/parser.js";
import { reads } from "../../scsimgr/reads.js";
import { type Gathered, identifiesItself, LunAssembler } from "../assemble/lun-assembler.js";
import type { Reader } from "../reader.js";
import { attributesIn } from "./attributes.js";

async function readAlone(reader: Reader, assembler: LunAssembler, lun: Gathered): Promise<void> {
  const [attributeReply, mapReply] = await Promise.all([
    lun.attributes ? undefined : reader.attempt(reads.lun(lun.device)),
    lun.map ? undefined : reader.attempt(reads.paths(lun.device)),
  ]);
  if (attributeReply) {
    const attributes = attributesIn(attributeReply);
    const { size = 0, fullSize = 0 } = lun.doubted ?? {};
    if (attributeReply.quiet && (attributes?.size ?? 0) < size) throw attributeReply.refuse(cutShort());
    const isWhole =
      attributes && identifiesItself(attributes) && (attributeReply.quiet || attributes.size >= fullSize);
    if (isWhole) lun.attributes = attributes;
    else lun.unreadable = attributeReply.quote;
  }
  if (mapReply) assembler.takeMaps(mapReply);
}

/** Reads every LUN in four bulk calls, and then each LUN that they left out. */
export async function readLuns(reader: Reader): Promise<Lun[]> {
  const pathReplies = Promise.all([
    reader.require(reads.lunList()),
    reader.require(reads.health()),
    reader.attempt(reads.allPaths()),
  ]);
  // The paths are put together while the host is still busy with the attributes.
  const pathsTaken = pathReplies.then(([list, health, maps]) => {
    const assembler = new LunAssembler(list, health);
    assembler.takeMaps(maps);
    return { assembler, maps };
  });
  const [{ assembler, maps }, attributes] = await Promise.all([pathsTaken, reader.attempt(reads.allLuns())]);
  assembler.takeAttributes(attributes);
  await Promise.all(
    assembler.luns
      .filter((lun) => lun.listed.softwareState !== "UNCLAIMED" && (!lun.attributes || !lun.map))
      .map((lun) => readAlone(reader, assembler, lun)),
  );
  if (assembler.luns.every((lun) => !lun.attributes))
    throw attributes.refuse(badReply("holds no LUN, and none can be read by itself"));
  if (assembler.luns.every((lun) => !lun.map))
    throw maps.refuse(badReply("lists no paths, and no LUN's can be read by themselves"));
  return assembler.assemble();
}
