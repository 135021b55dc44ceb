// A class driver's own attributes, which nothing inherits.
import type { ObjectKind, SubjectOf } from "./object-kind.js";

export const driverKey = (driver: string): string => `driver ${driver}`;

export const driverKind: ObjectKind<SubjectOf<"driver">> = {
  noun: "driver",
  section: "drivers",
  isOptIn: false,
  key: ({ driver }) => driverKey(driver),
  name: ({ driver }) => driverKey(driver),
  selector: ({ driver }) => ["-d", driver],
  driver: ({ driver }) => driver,
  isWellFormed: () => true,
  placements: ({ drivers }) =>
    [...drivers].map(([driver, attributes]) => ({
      object: { kind: "driver", driver },
      attributes,
      depth: 1,
    })),
  reads: ({ driver }) => [["settings"], ["driver", driver]],
  attributes: ({ drivers }, { driver }) => drivers.get(driver),
  state: () => undefined,
  identityChange: () => undefined,
};
