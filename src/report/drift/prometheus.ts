// The text format that node_exporter's textfile collector reads.
import type { DriftReport, HostDetail } from "../../assess/drift/drift.js";
import type { HostPlan } from "../../generated/plan.js";
import { FINDING_CODES } from "../../model/finding-codes.js";
import { visible } from "../../util/text.js";
import {
  differenceCount,
  findingsWithCode,
  objectCount,
  unknownIo,
  unreachableCount,
} from "../shared/headline.js";
import { joinLines } from "../shared/style.js";

type Sample = [value: number, labels?: Record<string, string>];
type Gauge<Args extends unknown[]> = [name: string, help: string, samplesOf: (...args: Args) => Sample[]];

const seconds = (time: string): number => Math.floor(Date.parse(time) / 1000);

const OF_EVERY_HOST: Gauge<[HostPlan, HostDetail | undefined]>[] = [
  ["host_up", "1 if the host was read.", (_, detail) => [[detail ? 1 : 0]]],
  [
    "host_errors",
    "Errors in reading the host, and entries that do not fit it.",
    ({ errors }) => [[errors.length]],
  ],
  ["host_simulated", "1 if the host is simulated.", ({ simulated }) => [[simulated ? 1 : 0]]],
  [
    "snapshot_timestamp_seconds",
    "When the snapshot that stands for the host was taken.",
    ({ snapshotTakenAt }) => (snapshotTakenAt === undefined ? [] : [[seconds(snapshotTakenAt)]]),
  ],
];

/** A host that was not read has none of these: a zero would say that all is well. */
const OF_READ_HOSTS: Gauge<[HostPlan, HostDetail]>[] = [
  ["luns", "LUNs that the host lists.", (_, { luns }) => [[luns]]],
  ["differences", "Settings that differ from the file.", (host) => [[differenceCount([host])]]],
  [
    "unreachable_luns",
    "LUNs without I/O, by whether they are open.",
    (host) =>
      [true, false].map((open) => [unreachableCount([host], open), { state: open ? "open" : "closed" }]),
  ],
  ["unknown_io_luns", "LUNs whose I/O cannot be told.", (host) => [[objectCount(unknownIo([host]))]]],
  [
    "findings",
    "Objects with a finding that is not accepted.",
    (host) => FINDING_CODES.map((code) => [objectCount(findingsWithCode([host], code)), { code }]),
  ],
  ["reboot_changes", "Running values that the next boot changes.", ({ reboot = [] }) => [[reboot.length]]],
];

function gaugeLines(name: string, help: string, samples: Sample[]): string[] {
  const lines = samples.map(([value, labels = {}]) => {
    const pairs = Object.entries(labels).map(
      ([key, text]) => `${key}="${visible(text).replace(/["\\]/g, "\\$&")}"`,
    );
    return `scsicfg_${name}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${value}`;
  });
  return lines.length === 0
    ? []
    : [`# HELP scsicfg_${name} ${help}`, `# TYPE scsicfg_${name} gauge`, ...lines];
}

export function driftPrometheus({ plan, details }: DriftReport): string {
  const byHost = (samplesOf: (host: HostPlan, detail: HostDetail | undefined) => Sample[]): Sample[] =>
    plan.hosts.flatMap((host) =>
      samplesOf(host, details.get(host.name)).map(([value, labels]): Sample => [
        value,
        { host: host.name, ...labels },
      ]),
    );
  return joinLines([
    ...gaugeLines("report_timestamp_seconds", "When this report was made.", [[seconds(plan.createdAt)]]),
    ...OF_EVERY_HOST.flatMap(([name, help, samplesOf]) => gaugeLines(name, help, byHost(samplesOf))),
    ...OF_READ_HOSTS.flatMap(([name, help, samplesOf]) =>
      gaugeLines(
        name,
        help,
        byHost((host, detail) => (detail ? samplesOf(host, detail) : [])),
      ),
    ),
  ]);
}
