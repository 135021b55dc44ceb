import picomatch from "picomatch";
import { Failure } from "../model/diagnostics.js";
import { didYouMean } from "../util/nearest.js";
import { listSome } from "../util/text.js";

/** As in Ansible, unless a host or group has this name. */
const EVERY_HOST = "all";

interface Named {
  name?: string;
  groups?: string[];
}

/**
 * Picks hosts by patterns for host and group names. `!` excludes; with only exclusions, all others are picked.
 * `origin` names where the hosts were found, if that is not the YAML file.
 */
export function applyLimit<Host extends Named>(
  hosts: Host[],
  limits: string[] | undefined,
  origin?: string,
): Host[] {
  if (!limits) return hosts;
  const patterns = limits
    .flatMap((limit) => limit.split(/,(?![^{]*\})/))
    .map((pattern) => pattern.trim())
    .filter(Boolean);
  const namesOf = ({ name, groups = [] }: Named): string[] => (name === undefined ? [] : [name, ...groups]);
  const known = [...new Set(hosts.flatMap(namesOf))];
  const choices =
    known.length > 0
      ? `The hosts and groups are ${listSome(known, 12)}.`
      : "--limit needs a file with `hosts`.";

  // A misspelt exclusion would change the very host that was to be spared, so each pattern must match.
  const matching = (pattern: string): Host[] => {
    const matches = picomatch(pattern || "!", { nonegate: true });
    const picked = hosts.filter((host) => namesOf(host).some((name) => matches(name)));
    if (picked.length > 0) return picked;
    if (pattern === EVERY_HOST) return hosts;
    throw new Failure({
      code: "invalid-option",
      summary: `--limit: ${pattern} matches no host or group${origin ? ` in ${origin}` : ""}`,
      // A name that a journal lacks may be spelt right.
      hint: (origin ? undefined : didYouMean(pattern, known)) ?? choices,
    });
  };
  const positive = patterns.filter((pattern) => !pattern.startsWith("!"));
  const included = new Set(positive.length > 0 ? positive.flatMap(matching) : hosts);
  const excluded = new Set(
    patterns.filter((pattern) => pattern.startsWith("!")).flatMap((pattern) => matching(pattern.slice(1))),
  );
  const picked = hosts.filter((host) => included.has(host) && !excluded.has(host));
  if (patterns.length > 0 && picked.length > 0) return picked;
  throw new Failure({
    code: "invalid-option",
    summary: `--limit "${limits.join(",")}" picks no host`,
    hint: choices,
  });
}
