import { groupBy } from "../util/grouping.js";
import type { Declared, Desired } from "./desired.js";
import { type Problem, type Warning, warningAbout } from "./diagnostics.js";
import { hbaOf, portKey, portKeysOf } from "./names/addresses.js";
import { type Observed, type PathView, presentPaths } from "./observed.js";

// A host does not show its fabrics. The file names array ports, and an HBA is on the fabric of those that it reaches.

/** A later file's ports for a fabric replace an earlier one's. */
export function declaredFabrics(desired: Desired): Map<string, Declared[]> {
  return new Map(desired.flatMap(({ fabrics }) => [...fabrics]));
}

/** The fabrics of one host's HBAs. */
export class HostFabrics {
  readonly names: string[];
  /** The HBAs that reach two fabrics. */
  readonly problems: Problem[] = [];
  private readonly byHba = new Map<string, string>();
  /** They may be on any fabric. */
  private readonly unknownHbas = new Set<string>();

  constructor(desired: Desired, observed: Observed) {
    const declared = declaredFabrics(desired);
    this.names = [...declared.keys()];
    if (declared.size === 0) return;
    const ports = new Map(
      [...declared].flatMap(([fabric, some]) => some.map((port) => [portKey(port.value), { fabric, port }])),
    );
    for (const [hba, paths] of groupBy(presentPaths(observed), ({ address }) => hbaOf(address))) {
      const keys = new Set(paths.flatMap(({ address }) => portKeysOf(address)));
      const [first, ...others] = [...ports].flatMap(([key, named]) => (keys.has(key) ? named : []));
      const second = others.find(({ fabric }) => fabric !== first?.fabric);
      if (first && !second) this.byHba.set(hba, first.fabric);
      else if (second || paths.some(({ mayBeFibreChannel }) => mayBeFibreChannel)) this.unknownHbas.add(hba);
      if (first && second)
        this.problems.push({
          code: "name-clash",
          summary: `The HBA ${hba} reaches two fabrics: ${first.fabric} by the port ${first.port.value}, and ${second.fabric} by ${second.port.value}`,
          hint: "Correct the ports under `fabrics`, or the cabling. `scsicfg show paths` lists the ports that each HBA reaches.",
          source: second.port.source,
        });
    }
  }

  of({ address }: PathView): string | undefined {
    return this.byHba.get(hbaOf(address));
  }

  /** False for a path that is on no fabric at all, such as an internal disk's. */
  isUnknown({ address }: PathView): boolean {
    return this.unknownHbas.has(hbaOf(address));
  }

  /** How many fabrics the paths are sure to be on, and how many they may be on. */
  count(paths: PathView[]): { least: number; most: number } {
    const least = new Set(paths.flatMap((path) => this.of(path) ?? [])).size;
    const unknown = new Set(
      paths.filter((path) => this.isUnknown(path)).map(({ address }) => hbaOf(address)),
    );
    return { least, most: Math.min(least + unknown.size, this.names.length) };
  }

  warnings(): Warning[] {
    return warningAbout(
      "unknown-fabric",
      this.problems.length > 0 ? [] : this.unknownHbas,
      (names) =>
        `The fabric of the HBA ${names} is unknown, so no \`fabric\` matches its paths. Add a port that it reaches under \`fabrics\`.`,
    );
  }
}
