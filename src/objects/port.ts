// An array's target port. It is read and written through any one of its target paths.
import { portNameOf, targetPathOf } from "../model/names/addresses.js";
import { endpointKind } from "./endpoint.js";
import type { SubjectOf } from "./object-kind.js";

export const portKind = endpointKind<SubjectOf<"port">>("port", {
  noun: "target port",
  section: "ports",
  matchKey: "target_port",
  key: ({ port }) => `port ${port}`,
  address: ({ port }) => port,
  ofLunpath: (lunpath) => ({ kind: "port", port: portNameOf(lunpath), path: targetPathOf(lunpath) }),
  isWellFormed: ({ port, path }) => portNameOf(`${path}.0x0`) === port,
});
