import type { Problem } from "../model/diagnostics.js";
import type { HostIdentity } from "../model/names/host-identity.js";
import type { ReadReport } from "../model/observed.js";
import { SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import { count } from "../util/text.js";
import type { AssumptionChecks } from "./assumption-checks.js";

/** How far the checks of one host got. */
export interface Checkup {
  name: string;
  target: string;
  overSsh: boolean;
  simulated: boolean;
  snapshotTakenAt?: string;
  notes: string[];
  sudo: boolean;
  errors: Problem[];
  reads: ReadReport[];
  /** Set once the release is known to be right. */
  identity?: HostIdentity;
  /** Set once every reply is understood. */
  found?: AssumptionChecks & { luns: number; paths: number; scopes: number };
}

export interface Check {
  name: "connection" | "release" | "privileges" | "replies";
  passed: boolean;
  text: string;
}

/** In order, up to the first that failed. */
export function checksOf({ overSsh, sudo, reads, identity, found }: Checkup): Check[] {
  const connected = reads.length > 0;
  const mayRead = reads.some(
    ({ argv, status, understood }) => argv[0] === "scsimgr" && status === 0 && understood > 1,
  );
  const names = identity
    ? `, node name ${identity.nodeName}, hostname ${identity.hostname ?? "not given"}`
    : "";
  const amounts = found
    ? `: ${count(found.luns, "LUN")}, ${count(found.paths, "path")}, ${count(found.scopes, "scope")}`
    : "";
  const checks: Check[] = [
    {
      name: "connection",
      passed: connected,
      text: overSsh || connected ? "connection" : "the target's file",
    },
    { name: "release", passed: identity !== undefined, text: `release ${SUPPORTED_RELEASE}${names}` },
    {
      name: "privileges",
      passed: mayRead,
      text: `privileges to read${sudo ? " through sudo" : ""}; write access is not tested`,
    },
    { name: "replies", passed: found !== undefined, text: `replies${amounts}` },
  ];
  const failed = checks.findIndex(({ passed }) => !passed);
  return failed < 0 ? checks : checks.slice(0, failed + 1);
}

/** The reads with lines that no parser took: those that a plan relies on, and those that it can do without. */
export function oddReads({ reads, found }: Checkup): { needed: ReadReport[]; optional: ReadReport[] } {
  const odd = reads.filter(({ strays }) => strays.length > 0);
  const isOptional = ({ status, understood }: ReadReport): boolean =>
    found !== undefined && (status !== 0 || understood === 0);
  return { needed: odd.filter((read) => !isOptional(read)), optional: odd.filter(isOptional) };
}

export const hasPassed = ({ errors }: Checkup): boolean => errors.length === 0;

export function checkupWarnings(checkup: Checkup): string[] {
  const strays = oddReads(checkup).needed.length;
  return [
    ...(checkup.found?.doubts ?? []),
    ...(strays > 0 ? [`${count(strays, "reply", "replies")} with lines that were not understood`] : []),
  ];
}
