// Gathers what the checks need of each host as it is read, and judges the fleet once all are in.
import type { Finding, HostPlan, PortQueue } from "../../generated/plan.js";
import type { Checks, Declared, Desired, PortLimit } from "../../model/desired.js";
import { positionOf, type Source, type Warning } from "../../model/diagnostics.js";
import { isWorldWideName, portKey } from "../../model/names/addresses.js";
import type { ReadRequest } from "../../model/needs.js";
import { Goals } from "../../plan/goals.js";
import { project, type Projection } from "../../plan/projection.js";
import { type Acceptor, acceptorsOf, withAcceptance } from "../deviations.js";
import { findingFields, findingsIn, withWarnings } from "../host-fields.js";
import { worstFirst } from "../notes.js";
import {
  type Coverage,
  coverageText,
  isArrayPort,
  isLowerBound,
  type Port,
  type PortShare,
  portShares,
  portsOf,
} from "../ports.js";
import { disagreements, overcommittedPorts, type SharedLun, sharedLuns } from "./across-hosts.js";
import { asFindings, type Breach, compareBreaches } from "./breach.js";
import { lowRedundancy, partsOfRule, redundancyDemands, undeclaredProducts } from "./one-host.js";

/** A host at one moment. */
interface Standing {
  breaches: Breach[];
  shares: PortShare[];
  luns: SharedLun[];
}

interface NotedHost {
  checks: Checks[];
  acceptors: Acceptor[];
  before: Standing;
  /** Only where a plan is judged. */
  after?: Standing;
}

export type Verdict = Pick<HostPlan, "findings" | "mended"> & { warnings: Warning[] };

const checksOf = (desired: Desired): Checks[] => desired.map(({ checks }) => checks);

export class FleetChecks {
  private readonly hosts = new Map<string, NotedHost>();
  private readonly matched = new Set<object>();
  private readonly comparedNames: string[];
  private readonly sumsPorts: boolean;

  /** `fleet` has every host, also those that will not be read: their checks count all the same. */
  constructor(
    private readonly fleet: { name?: string; desired: Desired }[],
    private readonly now: number,
    sumsEveryPort = false,
  ) {
    const all = fleet.flatMap(({ desired }) => checksOf(desired));
    this.comparedNames = [
      ...new Set(all.flatMap(({ sameOnShared }) => sameOnShared.map(({ value }) => value))),
    ];
    this.sumsPorts = sumsEveryPort || all.some(({ portLimits }) => portLimits.length > 0);
  }

  /** What must be read of every host, also of one whose own file has no check. */
  get needs(): ReadRequest {
    return { list: this.sumsPorts ? [["port"]] : [] };
  }

  get coverage(): Coverage {
    return { seen: this.hosts.size, all: this.fleet.length };
  }

  /** Given the host after a plan, it is judged as that too. A host that is noted again replaces itself. */
  note(host: string, desired: Desired, goals: Goals, after?: Projection): void {
    const checks = checksOf(desired);
    const demands = redundancyDemands(
      checks.flatMap(({ redundancy }) => redundancy),
      goals,
      (rule) => this.matched.add(rule),
    );
    const everyProduct = checks.findLast((each) => each.everyProductDeclared)?.everyProductDeclared;
    const undeclared = everyProduct?.value ? undeclaredProducts(goals, everyProduct) : [];
    const standing = (projection: Projection): Standing => ({
      breaches: [...lowRedundancy(projection, demands, goals), ...undeclared],
      shares: this.sumsPorts ? portShares(host, projection) : [],
      luns: this.comparedNames.length > 0 ? sharedLuns(host, projection.luns(), this.comparedNames) : [],
    });
    this.hosts.set(host, {
      checks,
      acceptors: acceptorsOf(desired, goals),
      before: standing(project(goals.observed)),
      after: after && standing(after),
    });
  }

  /** As the hosts are now. */
  ports(): Port[] {
    return this.portsAt(({ before }) => before);
  }

  /** The array ports whose queue the plan changes. Nothing if the ports are not summed. */
  portQueues(): PortQueue[] | undefined {
    if (!this.sumsPorts) return undefined;
    const sumsBefore = new Map(this.ports().map(({ key, queue }) => [key, queue]));
    return this.portsAt(({ before, after = before }) => after)
      .filter(isArrayPort)
      .flatMap((port) => {
        const before = sumsBefore.get(port.key) ?? 0;
        return before === port.queue
          ? []
          : {
              port: port.name,
              before,
              after: port.queue,
              limit: this.lowestLimit(port)?.limit,
              lowerBound: isLowerBound(port, this.coverage),
            };
      });
  }

  /** The lowest that any of its hosts declares. A host that was not read may be one of them. */
  lowestLimit(port: Port): PortLimit | undefined {
    const ofUnread = isWorldWideName(port.name)
      ? this.unreadChecks().flatMap((checks) => limitIn(checks, port) ?? [])
      : [];
    return [...port.shares.flatMap(({ host }) => this.ownLimit(port, host) ?? []), ...ofUnread].sort(
      (a, b) => a.limit - b.limit,
    )[0];
  }

  judge(): Map<string, Verdict> {
    const [was, willBe] = [
      ({ before }: NotedHost) => before,
      ({ before, after = before }: NotedHost) => after,
    ];
    const isPlan = [...this.hosts.values()].some(({ after }) => after);
    const ports = this.ports();
    const before = this.breachesAt(was, ports);
    const after = isPlan ? this.breachesAt(willBe, this.portsAt(willBe), ports) : before;
    return new Map(
      [...this.hosts].map(([host, noted]): [string, Verdict] => {
        const { left, mended } = noted.after
          ? compareBreaches(before(host), after(host))
          : { left: after(host), mended: [] };
        const findings = [...asFindings(left), ...this.idleChecks(noted, ports)];
        return [
          host,
          {
            findings: withAcceptance(findings, noted.acceptors, this.now),
            mended: mended.length > 0 ? asFindings(mended) : undefined,
            warnings: this.blindSpots(noted),
          },
        ];
      }),
    );
  }

  private portsAt(moment: (host: NotedHost) => Standing): Port[] {
    return portsOf(this.inOrder().flatMap((host) => moment(host).shares));
  }

  /** Hosts answer in any order, and a report must not depend on that. */
  private inOrder(): NotedHost[] {
    return [...this.hosts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, host]) => host);
  }

  private ownLimit(port: Port, host: string): PortLimit | undefined {
    return limitIn(this.hosts.get(host)?.checks ?? [], port);
  }

  private unreadChecks(): Checks[][] {
    const unread =
      this.hosts.size < this.fleet.length ? this.fleet.filter(({ name = "" }) => !this.hosts.has(name)) : [];
    return unread.map(({ desired }) => checksOf(desired));
  }

  private breachesAt(
    moment: (host: NotedHost) => Standing,
    ports: Port[],
    earlier?: Port[],
  ): (host: string) => Breach[] {
    const lowest = new Map(ports.map((port) => [port, this.lowestLimit(port)]));
    const limitOf = (port: Port, host: string): PortLimit | undefined =>
      lowest.get(port) && (this.ownLimit(port, host) ?? lowest.get(port));
    const askerIn = (checks: Checks[], name: string): Declared | undefined =>
      checks.flatMap(({ sameOnShared }) => sameOnShared).findLast(({ value }) => value === name);
    const unread = this.unreadChecks().flat();
    const askedByUnread = new Map(this.comparedNames.map((name) => [name, askerIn(unread, name)]));
    const askedBy = (host: string, name: string): Declared | undefined =>
      askerIn(this.hosts.get(host)?.checks ?? [], name) ?? askedByUnread.get(name);
    const acrossHosts = [
      overcommittedPorts(ports, limitOf, this.coverage, earlier),
      disagreements(
        this.inOrder().flatMap((host) => moment(host).luns),
        this.comparedNames,
        askedBy,
        this.coverage,
      ),
    ];
    return (host) => {
      const noted = this.hosts.get(host);
      return [
        ...(noted ? moment(noted).breaches : []),
        ...acrossHosts.flatMap((breaches) => breaches.get(host) ?? []),
      ];
    };
  }

  /** A check that fits nothing in the whole fleet could never fail. */
  private idleChecks({ checks }: NotedHost, ports: Port[]): Finding[] {
    if (this.hosts.size < this.fleet.length) return [];
    const idle = (message: string, source: Source | undefined): Finding => ({
      code: "no-match",
      message,
      objects: [],
      source: positionOf(source),
    });
    return checks.flatMap(({ redundancy, portLimits }) => [
      ...redundancy.flatMap((rule) =>
        this.matched.has(rule)
          ? partsOfRule(rule).flatMap(([part]) =>
              "value" in part && !this.matched.has(part)
                ? idle(`${part.value} in this check fits no LUN on any host`, part.source)
                : [],
            )
          : idle("This check covers no LUN on any host", rule.source),
      ),
      ...portLimits
        .filter((limit) => !ports.some((port) => isLimitOf(limit, port)))
        .map(({ port, source }) =>
          idle(`No host has a path to the target port ${port} of this check`, source),
        ),
    ]);
  }

  private blindSpots({ checks }: NotedHost): Warning[] {
    const looksAcross = [...checks, ...this.unreadChecks().flat()].some(
      ({ portLimits, sameOnShared }) => portLimits.length + sameOnShared.length > 0,
    );
    return looksAcross && this.hosts.size < this.fleet.length
      ? [
          {
            code: "not-read",
            summary: `With ${coverageText(this.coverage)}, each port's sum is a lower bound, and hosts that disagree can be missed.`,
          },
        ]
      : [];
  }
}

function limitIn(checks: Checks[], port: Port): PortLimit | undefined {
  return checks.flatMap(({ portLimits }) => portLimits).findLast((limit) => isLimitOf(limit, port));
}

function isLimitOf({ port }: PortLimit, { name }: Port): boolean {
  return name === port || portKey(name) === portKey(port);
}

export function withVerdict(host: HostPlan, verdict: Verdict | undefined): HostPlan {
  if (!verdict) return host;
  const findings = worstFirst([...findingsIn(host), ...verdict.findings]);
  const mended = [...(host.mended ?? []), ...(verdict.mended ?? [])];
  return {
    ...withWarnings(host, verdict.warnings),
    ...findingFields(findings),
    mended: mended.length > 0 ? mended : undefined,
  };
}
