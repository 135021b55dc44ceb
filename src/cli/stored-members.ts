import { Failure } from "../model/failure.js";
import { parseTarget } from "../model/target.js";
import { givenTarget, requireOneHost, type Member } from "./inventory.js";
import { limited } from "./limited.js";
import type { HostOptions } from "./options.js";

interface StoredHost {
  name: string;
  target?: string;
  sudo: boolean;
  groups?: string[];
}

/** The hosts of a saved plan or a journal that the options pick, each with how it is reached now. */
export async function storedMembers<Host extends StoredHost>(
  all: Host[],
  fleet: boolean,
  options: HostOptions,
): Promise<Map<Member, Host>> {
  const hosts = await limited(all, options);
  const given = givenTarget(options, fleet);
  // SCSICFG_TARGET may still name the snapshot that the plan was made from.
  const override = given?.kind === "snapshot" && options.target === undefined ? undefined : given;
  if (override) requireOneHost(hosts, "--target");
  return new Map(
    hosts.map((host) => {
      const target =
        override ?? (host.target === undefined ? undefined : parseTarget(host.target, (file) => file));
      if (!target) {
        throw new Failure({
          summary: `The plan for ${host.name} was made from a snapshot, and names no live host`,
          hint: "Pass --target ssh://user@host.",
        });
      }
      return [
        {
          name: host.name,
          groups: host.groups ?? [],
          target,
          liveTarget: target,
          sudo: options.sudo ?? host.sudo,
          desired: [],
        },
        host,
      ];
    }),
  );
}
