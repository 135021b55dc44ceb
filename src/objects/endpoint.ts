// What lunpaths start or end at. An endpoint is known only by the addresses of its lunpaths, and inherits nothing.
import type { PathKey } from "../model/desired.js";
import type { EndpointName, EndpointSubject } from "../model/observed.js";
import { LUN_DEPTH } from "./lun.js";
import type { ObjectKind } from "./object-kind.js";

/** The file has a list of entries for each kind, under the kind's name in the plural. */
export type EndpointSection = `${EndpointName}s`;

export interface EndpointKind<Kind extends EndpointSubject> extends ObjectKind<Kind> {
  section: EndpointSection;
  /** The key of `match` that names one. */
  matchKey: PathKey;
  /** The name that a file gives it. */
  address(object: Kind): string;
  /** The one that a lunpath goes through, with the hardware path by which that lunpath reaches it. */
  ofLunpath(lunpath: string): Kind;
}

type OwnParts = "noun" | "section" | "matchKey" | "key" | "address" | "ofLunpath" | "isWellFormed";

export function endpointKind<Kind extends EndpointSubject>(
  kind: Kind["kind"],
  own: Pick<EndpointKind<Kind>, OwnParts>,
): EndpointKind<Kind> {
  return {
    ...own,
    isOptIn: true,
    name: own.key,
    selector: ({ path }) => ["-H", path],
    driver: () => undefined,
    placements: ({ endpoints }) =>
      [...endpoints.values()].flatMap(({ object, attributes }) =>
        object.kind === kind && attributes ? { object, attributes, depth: LUN_DEPTH + 1 } : [],
      ),
    reads: () => [[kind]],
    attributes: ({ endpoints }, object) => endpoints.get(own.key(object))?.attributes,
    state: () => undefined,
    identityChange({ luns }, object) {
      const key = own.key(object);
      const isThere = [...luns.values()].some(({ paths }) =>
        paths.some(({ address }) => own.key(own.ofLunpath(address)) === key),
      );
      return isThere ? undefined : `${key} is gone`;
    },
  };
}
