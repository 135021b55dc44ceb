import {
  attributesAt,
  type AttributeSpec,
  type LevelKind,
  LOCKDOWN,
  POLICY,
} from "../src/model/catalogue.js";
import { LARGEST_NUMBER, RESET } from "../src/model/values.js";

const LEVEL_NAMES: Record<LevelKind, string> = {
  global: "Global",
  driver: "Driver",
  scope: "Scope",
  lun: "Lun",
  path: "Path",
  port: "Port",
  hba: "Hba",
};
const BOOLEAN_VALUES = [true, false, 1, 0, "true", "false", "yes", "no", "on", "off"];
const SECTIONS = {
  Saved:
    "Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.",
  Runtime: "Values to run with until the next boot (set_attr). They win over `saved`.",
};

function valueSchema(spec: AttributeSpec, mayReset: boolean): object {
  const description = spec.description + (spec.builtIn === undefined ? "" : ` Built in: ${spec.builtIn}.`);
  const reset = mayReset ? [RESET] : [];
  switch (spec.kind) {
    case "number": {
      const pattern = `^(${["[0-9]+", "0x[0-9a-fA-F]+", ...reset].join("|")})$`;
      return {
        description,
        type: ["integer", "string"],
        minimum: spec.minimum ?? 0,
        maximum: LARGEST_NUMBER,
        pattern,
      };
    }
    case "boolean":
    case "flag":
      return { description, enum: [...BOOLEAN_VALUES, ...reset] };
    case "choice":
      return { description, enum: [...(spec.choices ?? []), ...reset] };
    default:
      return { description, type: ["string", "number"], pattern: spec.form?.pattern };
  }
}

function specAt(level: LevelKind, name: string, spec: AttributeSpec): AttributeSpec {
  return level === "lun" && name === POLICY
    ? { ...spec, choices: [...(spec.choices ?? []), LOCKDOWN] }
    : spec;
}

/** The `saved` and `runtime` definitions of each level, from the catalogue. */
export function attributeDefinitions(): Record<string, object> {
  const definitions = (Object.keys(LEVEL_NAMES) as LevelKind[]).flatMap((level) =>
    Object.entries(SECTIONS).map(([section, description]): [string, object] => [
      LEVEL_NAMES[level] + section,
      {
        $comment: "Generated from attributes.json by `npm run generate`.",
        description,
        type: ["object", "null"],
        additionalProperties: false,
        properties: {
          ...Object.fromEntries(
            attributesAt(level).map(([name, spec]) => [
              name,
              valueSchema(specAt(level, name, spec), section === "Saved"),
            ]),
          ),
          unchecked: { $ref: "#/definitions/Unchecked" },
        },
      },
    ]),
  );
  return Object.fromEntries(definitions);
}
