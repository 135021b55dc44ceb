// The table of object kinds. A kind of `Subject` that it lacks does not compile.
import type { Subject } from "../generated/plan.js";
import type { ReadList } from "../model/needs.js";
import type { EndpointName, EndpointSubject } from "../model/observed.js";
import { driverKind } from "./driver.js";
import type { EndpointKind } from "./endpoint.js";
import { globalKind } from "./global.js";
import { hbaKind } from "./hba.js";
import { lunKind } from "./lun.js";
import { lunpathKind } from "./lunpath.js";
import type { ObjectKind, SubjectOf } from "./object-kind.js";
import { portKind } from "./port.js";
import { scopeKind } from "./scope.js";

const ENDPOINT_KINDS: { [Name in EndpointName]: EndpointKind<SubjectOf<Name>> } = {
  port: portKind,
  hba: hbaKind,
};

/** Each stands after those that it inherits from. */
const KINDS: { [Name in Subject["kind"]]: ObjectKind<SubjectOf<Name>> } = {
  global: globalKind,
  driver: driverKind,
  scope: scopeKind,
  lun: lunKind,
  path: lunpathKind,
  ...ENDPOINT_KINDS,
};

export const KIND_NAMES = Object.keys(KINDS) as Subject["kind"][];
export const ENDPOINT_NAMES = Object.keys(ENDPOINT_KINDS) as EndpointName[];

export const ENDPOINT_READS: ReadList = ENDPOINT_NAMES.map((kind) => [kind]);

export function kindOf({ kind }: Pick<Subject, "kind">): ObjectKind<Subject> {
  return KINDS[kind];
}

export function endpointKindOf({ kind }: Pick<EndpointSubject, "kind">): EndpointKind<EndpointSubject> {
  return ENDPOINT_KINDS[kind];
}

export function isEndpoint(object: Subject): object is EndpointSubject {
  return object.kind in ENDPOINT_KINDS;
}
