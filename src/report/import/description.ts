import type { LevelKind } from "../../model/catalogue.js";
import { IDENTIFIER, identifierError, shownIdentifier } from "../../model/device-identifier.js";
import { hbaOf, parseLunpath, shortDeviceName } from "../../model/names/addresses.js";
import { LunNames } from "../../model/names/lun-names.js";
import { type Lun, type Observed, type Path, waitingForOpen } from "../../model/observed.js";
import { parseScope } from "../../model/scope.js";
import { type Attributes, type AttributeValues, isPlainValue, isSetting, RESET } from "../../model/values.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { endpointKindOf } from "../../objects/kinds.js";
import { looksShipped } from "../../objects/scope.js";
import { unreadPathValues } from "../../plan/warnings.js";
import { groupBy } from "../../util/grouping.js";
import { isPrintableAscii } from "../../util/text.js";
import { endpointMatch, lunName, nested, runtimeValue, valueLines, yamlText } from "../shared/yaml-text.js";
import type { Fact, LunMatch } from "./facts.js";
import { scopeSuggestions } from "./scope-suggestions.js";
/** Describes one host, and gathers what a file cannot say. */
export class Description {
  readonly leftOut = new Set<string>();
  private readonly wwids: ReadonlyMap<string, Lun[]>;

  readonly facts: Fact[];
  readonly suggestions: string[];

  constructor(private readonly observed: Observed) {
    this.wwids = new LunNames([...observed.luns.values()]).byWwid;
    const luns = [...observed.luns.values()].filter(
      (lun) => !lun.unreadable || this.leaveOut(`${lun.device}, which cannot be read`),
    );
    this.suggestions = scopeSuggestions(luns);
    for (const what of unreadPathValues(observed)) this.leaveOut(what);
    this.facts = [
      ...this.valueFacts("global", "global", observed.global),
      ...[...observed.drivers].flatMap(([driver, values]) => this.valueFacts("drivers", driver, values)),
      ...this.scopes(),
      ...this.luns(luns),
      ...this.aliases(luns),
      ...this.paths(({ disabled }) => (disabled ? ["state: disabled"] : []), "disabled-paths"),
      ...this.paths(({ address, attributes }) => this.valueLines(address, attributes, "path")),
      ...this.endpoints(),
    ];
  }

  private leaveOut(what: string): false {
    this.leftOut.add(what);
    return false;
  }

  private writable(owner: string, name: string, value: string): boolean {
    return (
      value === "" ||
      (isPlainValue(value) && value !== RESET) ||
      this.leaveOut(`${name} "${value}" of ${owner}, which a file cannot hold`)
    );
  }

  /** A file cannot say that a value is saved while none runs. */
  private runsAValue(owner: string, name: string, { current, saved }: AttributeValues): boolean {
    return (
      current !== "" ||
      saved === "" ||
      this.leaveOut(`the saved ${name} "${saved}" of ${owner}, which runs none`)
    );
  }

  private ownValues(owner: string, attributes: Attributes): [string, AttributeValues][] {
    return [...attributes].filter(([name, shown]) => {
      const values = [shown.saved, runtimeValue(name, shown)];
      return (
        values.some(Boolean) &&
        isSetting(name, shown) &&
        this.runsAValue(owner, name, shown) &&
        values.every((value) => this.writable(owner, name, value))
      );
    });
  }

  private valueFacts(
    section: "global" | "drivers" | "scopes",
    owner: string,
    attributes: Attributes,
  ): Fact[] {
    return this.ownValues(owner, attributes).map((value) => ({ section, owner, value }));
  }

  private scopes(): Fact[] {
    const hierarchy = buildHierarchy({ ...this.observed, luns: new Map() });
    return [...this.observed.scopes].flatMap(([name, shown]): Fact[] => {
      const level = hierarchy.get(name);
      const isShipped = level !== undefined && looksShipped(level);
      const attributes = isShipped ? new Map([...shown].filter(([, { saved }]) => saved !== "")) : shown;
      if (isShipped && attributes.size === 0) return [];
      const parts = isPrintableAscii(name) ? parseScope(name) : undefined;
      if (!parts) {
        this.leaveOut(`the scope "${name}", which lacks its padding and covers no LUN`);
        return [];
      }
      const values = this.valueFacts("scopes", name, attributes);
      return values.length > 0 || parts.type === undefined ? values : [{ section: "scopes", owner: name }];
    });
  }

  /** By its WWID, if a file would mean this LUN alone by it. */
  private matchOf(lun: Lun): LunMatch {
    const [first, second] = this.wwids.get(lun.wwid) ?? [];
    const wwid = first === lun && !second ? lun.wwid : "";
    return { ...lunName({ device: lun.ownFile ?? lun.hardwarePath, wwid }), device: lun.device };
  }

  private luns(luns: Lun[]): Fact[] {
    return luns.flatMap((lun): Fact[] => {
      // The saved alias goes under `aliases`; only a running one that differs stays here.
      const attributes = new Map(lun.attributes);
      const alias = attributes.get("alias");
      if (alias) attributes.set("alias", { current: runtimeValue("alias", alias), default: "", saved: "" });
      for (const name of waitingForOpen(this.observed, lun)) {
        this.leaveOut(`the old ${name} that some LUNs run until their next first open`);
        attributes.delete(name);
      }
      const body = [
        ...valueLines(this.ownValues(lun.device, attributes), "lun"),
        ...this.identifierLines(lun),
        ...(lun.disabled && lun.isDisk ? ["state: disabled"] : []),
      ];
      return body.length > 0 ? [{ section: "luns", lun: this.matchOf(lun), body }] : [];
    });
  }

  private identifierLines(lun: Lun): string[] {
    const [text = ""] = shownIdentifier(lun)?.texts ?? [];
    const refusal = lun.identifier && "refusal" in lun.identifier ? lun.identifier.refusal : "unsupported";
    if (refusal !== "unsupported") this.leaveOut(`the identifier of ${lun.device}, which cannot be read`);
    if (identifierError(text) !== undefined)
      this.leaveOut(`the identifier "${text}" of ${lun.device}, which a file cannot hold`);
    else if (text !== "" && this.writable(lun.device, IDENTIFIER, text))
      return [`identifier: ${yamlText(text)}`];
    return [];
  }

  private aliases(luns: Lun[]): Fact[] {
    const aliased = groupBy(luns, ({ device, attributes }) => {
      const alias = attributes.get("alias");
      return alias && this.runsAValue(device, "alias", alias) ? alias.saved : "";
    });
    return [...aliased].flatMap(([alias, [lun, ...others]]): Fact[] => {
      if (alias === "" || !this.writable(lun.device, "alias", alias)) return [];
      for (const other of others)
        this.leaveOut(`the alias "${alias}" of ${other.device}, which ${lun.device} has too`);
      return [{ section: "aliases", lun: this.matchOf(lun), alias }];
    });
  }

  private valueLines(owner: string, attributes: Attributes | undefined, level: LevelKind): string[] {
    return attributes ? valueLines(this.ownValues(owner, attributes), level) : [];
  }

  /** One entry for the paths of an HBA of which `bodyOf` says the same. */
  private paths(bodyOf: (path: Path) => string[], topic?: string): Fact[] {
    const all = [...this.observed.luns.values()].flatMap(({ paths, device }) =>
      paths.map((path) => ({ address: path.address, device, body: bodyOf(path) })),
    );
    return [...groupBy(all, ({ address }) => hbaOf(address))].flatMap(([hba, paths]) => {
      const described = paths.filter(
        ({ address, body }) =>
          body.length > 0 &&
          (parseLunpath(address) ?? this.leaveOut(`the path ${address}, which a file cannot name`)),
      );
      return [...groupBy(described, ({ body }) => body.join("\n")).values()].map((alike): Fact => {
        const listed = alike.map(({ address, device }) => `- ${address}  # ${shortDeviceName(device)}`);
        const match =
          alike.length === paths.length && paths.length > 1
            ? [`match: { hba: ${yamlText(hba)} }  # all ${paths.length} of its paths`]
            : nested("match", nested("path", listed));
        return { section: "paths", entry: [...match, ...alike[0].body], topic };
      });
    });
  }

  private endpoints(): Fact[] {
    return [...this.observed.endpoints].flatMap(([key, { object, attributes }]): Fact[] => {
      const body = this.valueLines(key, attributes, object.kind);
      return body.length > 0
        ? [{ section: endpointKindOf(object).section, entry: [endpointMatch(object), ...body] }]
        : [];
    });
  }
}
