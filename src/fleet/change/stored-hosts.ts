import { Failure } from "../../model/diagnostics.js";
import { parseTarget } from "../../model/names/target.js";
import { givenTarget, requireOneHost, type Choice, type HostEntry } from "../inventory.js";
import { applyLimit } from "../limit.js";

interface StoredHost {
  name: string;
  target?: string;
  sudo: boolean;
  groups?: string[];
}

/** The hosts of a saved plan or a journal that are chosen, each with how it is reached now. */
export function storedEntries<Host extends StoredHost>(
  all: Host[],
  fleet: boolean,
  choice: Choice,
  origin: "the saved plan" | "the journal",
): Map<HostEntry, Host> {
  const hosts = applyLimit(all, choice.limit, origin);
  const given = givenTarget(choice, fleet);
  // The default target may still name the snapshot that the plan was made from.
  const override = given?.kind === "snapshot" && choice.target === undefined ? undefined : given;
  if (override) requireOneHost(hosts, "--target");
  return new Map(
    hosts.map((host) => {
      const target =
        override ?? (host.target === undefined ? undefined : parseTarget(host.target, (file) => file));
      if (!target) {
        throw new Failure({
          code: "invalid-option",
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
          sudo: choice.sudo ?? host.sudo,
          desired: [],
        },
        host,
      ];
    }),
  );
}
