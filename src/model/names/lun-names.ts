// The one index of the names that people give LUNs, for files, command lines and journals.
import { groupBy } from "../../util/grouping.js";
import { parseDevice, parseWwid } from "./addresses.js";
import type { Lun, Observed } from "../observed.js";

/** A journal knows only some of a LUN's names. */
type Named = Pick<Lun, "device" | "wwid"> &
  Partial<Pick<Lun, "isDisk" | "files" | "ownFile" | "hardwarePath">>;

export class LunNames<Each extends Named> {
  private wwids: Map<string, Each[]> | undefined;
  private devices: Map<string, Each[]> | undefined;

  constructor(
    readonly luns: Each[],
    private readonly aliasesOf: (lun: Each) => (string | undefined)[] = () => [],
  ) {}

  /** A disk at LUN 0 can have the WWID of its array's controller, and is then the one that is meant. */
  get byWwid(): ReadonlyMap<string, Each[]> {
    const meant = (sharing: Each[]): Each[] =>
      sharing.some(({ isDisk }) => isDisk) ? sharing.filter(({ isDisk }) => isDisk) : sharing;
    return (this.wwids ??= new Map(
      Array.from(
        groupBy(this.luns, ({ wwid }) => wwid),
        ([wwid, sharing]) => [wwid, meant(sharing)],
      ),
    ));
  }

  /** A name that a LUN has by its class and instance goes before a file that someone has made under that name. */
  get byDevice(): ReadonlyMap<string, Each[]> {
    return (this.devices ??= new Map([
      ...this.luns.flatMap((lun) =>
        (lun.files ?? []).map((file): [string, Each[]] => [parseDevice(file) ?? file, [lun]]),
      ),
      ...groupBy(this.luns, ({ ownFile, device }) => ownFile ?? device),
      ...groupBy(this.luns, ({ hardwarePath }) => hardwarePath ?? ""),
    ]));
  }

  /** By a device, or else a WWID, or else an alias, as a person types it. */
  find(text: string): Each[] {
    if (text === "") return [];
    const withAlias = (): Each[] => this.luns.filter((lun) => this.aliasesOf(lun).includes(text));
    // ctl2 is no device file, and earlier releases took it only for an alias.
    if (text.startsWith("ctl") && withAlias().length > 0) return withAlias();
    return (
      this.byDevice.get(parseDevice(text) ?? text) ?? this.byWwid.get(parseWwid(text) ?? "-") ?? withAlias()
    );
  }
}

/** By any name but an alias. */
export function lunNamed({ luns }: Observed, text: string): Lun | undefined {
  return new LunNames([...luns.values()]).find(text)[0];
}
