// The one answer to "what will the host be like after these steps?". Risks, the guard, the script's checks, rollback,
// findings and port queues all ask it.
import type { Operation, Subject } from "../generated/plan.js";
import { PORT_CAP, PORT_CAP_ENABLE } from "../model/catalogue.js";
import { Forecast } from "../model/forecast.js";
import type { Hierarchy, Level } from "../model/hierarchy.js";
import { onceEnabled } from "../model/io.js";
import { portNameOf } from "../model/names/addresses.js";
import type { Lun, LunView, Observed, Path, PathView } from "../model/observed.js";
import { type Attributes, parseNumber, parseBoolean } from "../model/values.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { endpointKindOf, isEndpoint } from "../objects/kinds.js";
import { portKind } from "../objects/port.js";
import { mayCoverUnreadable } from "../objects/scope.js";
import { keyOf, keysOf, lunOf, shownValues } from "../objects/subjects.js";
import type { ProjectedHost } from "../operations/operation-type.js";
import { typeOf } from "../operations/types.js";

export class Projection implements ProjectedHost {
  readonly values = new Forecast();
  /** What steps have made of LUNs and paths, by key. */
  private readonly enabled = new Map<string, boolean>();
  private hierarchy: Hierarchy | undefined;
  private allLuns: LunView[] | undefined;
  private readonly unreadPorts: Set<string>;
  private zeroCaps = { version: -1, ports: new Set<string>() };

  /** `levels` must hold the scopes that steps will add. It is called only if a value is at issue. */
  constructor(
    readonly host: Observed,
    private readonly levels: () => Hierarchy,
  ) {
    const ports = [...host.endpoints.values()].flatMap(({ object, attributes }) =>
      object.kind === "port" && !attributes ? object.port : [],
    );
    this.unreadPorts = new Set(ports);
  }

  /** Gives the operation with the values before and after as they follow from this host. */
  apply(operation: Operation): Operation {
    this.allLuns = undefined;
    return typeOf(operation).applyTo(this, operation);
  }

  level(object: Subject): Level | undefined {
    return this.levelAt(keyOf(object));
  }

  setEnabled(object: Subject, enabled: boolean): void {
    this.enabled.set(keyOf(object), enabled);
  }

  isDisabled({ device, disabled }: Lun): boolean {
    return !(this.enabled.get(device) ?? !disabled);
  }

  running(object: Subject, name: string): string | undefined {
    if (this.values.isEmpty) return shownValues(this.host, object, name)?.current;
    const level = this.level(object);
    return level && this.values.valuesOf(level, name)?.current;
  }

  /** Its paths keep their order. Use it before the next step is applied, since its attributes follow that. */
  lun(lun: Lun): LunView {
    const hidesCap = this.hidesCap(lun);
    const isAsRead = this.values.isEmpty && this.enabled.size === 0 && this.portsWithZeroCap().size === 0;
    if (isAsRead && !hidesCap) return lun;
    return {
      ...lun,
      disabled: this.isDisabled(lun),
      attributes: this.attributesAt(lun.device, lun.attributes),
      paths: lun.paths.map((path) => this.path(path, hidesCap)),
    };
  }

  /** Valid until the next step is applied. */
  luns(): LunView[] {
    return (this.allLuns ??= Array.from(this.host.luns.values(), (lun) => this.lun(lun)));
  }

  /** The LUNs, as they were read, that a write to the object may reach. */
  lunsUnder(object: Subject): Lun[] {
    const [own, level] = [lunOf(this.host, object), this.level(object)];
    if (!level) return [];
    if (own) return [own];
    const all = [...this.host.luns.values()];
    if (isEndpoint(object))
      return all.filter(({ paths }) =>
        paths.some(({ address }) => keyOf(endpointKindOf(object).ofLunpath(address)) === level.key),
      );
    return [
      ...new Set([
        ...level.covers.flatMap(({ lun }) => lun ?? []),
        ...all.filter((lun) => mayCoverUnreadable(level.key, lun)),
      ]),
    ];
  }

  /** The cap on what this host sends a port, if one is enabled. */
  capOf(port: Subject): bigint | undefined {
    const isOn = parseBoolean(this.running(port, PORT_CAP_ENABLE) ?? "");
    return isOn ? parseNumber(this.running(port, PORT_CAP) ?? "") : undefined;
  }

  /** Whether some of the LUN's ports show a cap, and others cannot be read. If none shows one, its bus may have no caps. */
  private hidesCap({ paths }: Lun): boolean {
    return (
      this.unreadPorts.size > 0 &&
      paths.some(({ address }) => this.unreadPorts.has(portNameOf(address))) &&
      paths.some(({ address }) => shownValues(this.host, portKind.ofLunpath(address), PORT_CAP))
    );
  }

  private portsWithZeroCap(): ReadonlySet<string> {
    const { version } = this.values;
    if (this.zeroCaps.version !== version) {
      const ports = [...this.host.endpoints.values()].flatMap(({ object }) =>
        object.kind === "port" && this.capOf(object) === 0n ? object.port : [],
      );
      this.zeroCaps = { version, ports: new Set(ports) };
    }
    return this.zeroCaps.ports;
  }

  private levelAt(key: string): Level | undefined {
    return (this.hierarchy ??= this.levels()).get(key);
  }

  private attributesAt(key: string, read: Attributes): LunView["attributes"] {
    const level = this.values.isEmpty ? undefined : this.levelAt(key);
    return level ? { get: (name) => this.values.valuesOf(level, name) } : read;
  }

  private path(read: Path, hidesCap: boolean): PathView {
    const { address, attributes, disabled } = read;
    let path: PathView = attributes ? { ...read, attributes: this.attributesAt(address, attributes) } : read;
    const capped = this.portsWithZeroCap();
    const isIn = (ports: ReadonlySet<string>): boolean => ports.size > 0 && ports.has(portNameOf(address));
    if (isIn(capped) || (hidesCap && isIn(this.unreadPorts))) path = { ...path, hasZeroCap: true };
    const enabled = this.enabled.get(address) ?? !disabled;
    if (enabled !== disabled) return path;
    return enabled ? onceEnabled(path) : { ...path, disabled: true };
  }
}

/** The host before the first of these operations, ready to have them applied one by one. */
export function startProjection(host: Observed, operations: Operation[], hierarchy?: Hierarchy): Projection {
  return new Projection(host, () => hierarchy ?? buildHierarchy(host, keysOf(operations, "ddr_add")));
}

/** The host after all of these operations. */
export function project(host: Observed, operations: Operation[] = [], hierarchy?: Hierarchy): Projection {
  const projection = startProjection(host, operations, hierarchy);
  for (const operation of operations) projection.apply(operation);
  return projection;
}

/** What an object inherits can move without making a plan stale, and a revert depends on the values that really were. */
export function asRead(operations: Operation[], host: Observed): Operation[] {
  const projection = startProjection(host, operations);
  return operations.map((operation) => projection.apply(operation));
}
