// Gathers what the checks need of each host as it is read, and judges the fleet once all are in.
import type { Finding, HostPlan } from "../../generated/plan.js";
import { portKey } from "../../model/names/addresses.js";
import type { Checks, Declared, Desired, PortLimit, RedundancyRule } from "../../model/desired.js";
import { positionOf, type Source, type Warning } from "../../model/diagnostics.js";
import type { ReadRequest } from "../../model/needs.js";
import { Goals } from "../../plan/goals.js";
import { project, type Projection } from "../../plan/projection.js";
import { type Acceptor, acceptorsOf, withAcceptance } from "../deviations.js";
import { withWarnings } from "../host-warnings.js";
import { worstFirst } from "../notes.js";
import { type Coverage, coverageText, type Port, type PortShare, portShares, portsOf } from "../ports.js";
import { disagreements, overcommittedPorts, type SharedLun, sharedLuns } from "./across-hosts.js";
import { asFindings, type Breach, compareBreaches } from "./breach.js";
import { lowRedundancy, redundancyDemands, undeclaredProducts } from "./one-host.js";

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
  private readonly matched = new Set<RedundancyRule>();
  private readonly comparedNames: string[];
  private readonly sumsPorts: boolean;

  /** `files` are those of the hosts that are to be read, of `fleetSize` in all. */
  constructor(
    files: Desired[],
    private readonly fleetSize: number,
    private readonly now: number,
    sumsEveryPort = false,
  ) {
    const all = files.flatMap(checksOf);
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
    return { seen: this.hosts.size, all: this.fleetSize };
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
      breaches: [...lowRedundancy(projection, demands), ...undeclared],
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

  /** The lowest that any of its hosts declares. */
  lowestLimit(port: Port): PortLimit | undefined {
    return port.shares
      .flatMap(({ host }) => this.ownLimit(port, host) ?? [])
      .sort((a, b) => a.limit - b.limit)[0];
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
    const limits = this.hosts.get(host)?.checks.flatMap(({ portLimits }) => portLimits);
    return limits?.findLast((limit) => isLimitOf(limit, port));
  }

  private breachesAt(
    moment: (host: NotedHost) => Standing,
    ports: Port[],
    earlier?: Port[],
  ): (host: string) => Breach[] {
    const lowest = new Map(ports.map((port) => [port, this.lowestLimit(port)]));
    const limitOf = (port: Port, host: string): PortLimit | undefined =>
      lowest.get(port) && (this.ownLimit(port, host) ?? lowest.get(port));
    const askedBy = (host: string, name: string): Declared | undefined =>
      this.hosts
        .get(host)
        ?.checks.flatMap(({ sameOnShared }) => sameOnShared)
        .findLast(({ value }) => value === name);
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
    if (this.hosts.size < this.fleetSize) return [];
    const idle = (message: string, source: Source | undefined): Finding => ({
      code: "no-match",
      message,
      objects: [],
      source: positionOf(source),
    });
    return checks.flatMap(({ redundancy, portLimits }) => [
      ...redundancy
        .filter((rule) => !this.matched.has(rule))
        .map(({ source }) => idle("This check covers no LUN on any host", source)),
      ...portLimits
        .filter((limit) => !ports.some((port) => isLimitOf(limit, port)))
        .map(({ port, source }) =>
          idle(`No host has a path to the target port ${port} of this check`, source),
        ),
    ]);
  }

  private blindSpots({ checks }: NotedHost): Warning[] {
    const looksAcross = checks.some(
      ({ portLimits, sameOnShared }) => portLimits.length + sameOnShared.length > 0,
    );
    return looksAcross && this.hosts.size < this.fleetSize
      ? [
          {
            code: "not-read",
            summary: `With ${coverageText(this.coverage)}, each port's sum is a lower bound, and hosts that disagree can be missed.`,
          },
        ]
      : [];
  }
}

function isLimitOf({ port }: PortLimit, { name }: Port): boolean {
  return name === port || portKey(name) === portKey(port);
}

export function withVerdict(host: HostPlan, verdict: Verdict | undefined): HostPlan {
  if (!verdict) return host;
  const findings = worstFirst([...host.findings, ...verdict.findings]);
  return { ...withWarnings(host, verdict.warnings), findings, mended: verdict.mended };
}
