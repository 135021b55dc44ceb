// A host bus adapter, which HP-UX calls a controller.
import { hbaOf } from "../model/names/addresses.js";
import { endpointKind } from "./endpoint.js";
import type { SubjectOf } from "./object-kind.js";

export const hbaKind = endpointKind<SubjectOf<"hba">>("hba", {
  noun: "HBA",
  section: "hbas",
  matchKey: "hba",
  key: ({ path }) => `HBA ${path}`,
  address: ({ path }) => path,
  ofLunpath: (lunpath) => ({ kind: "hba", path: hbaOf(lunpath) }),
  isWellFormed: () => true,
});
