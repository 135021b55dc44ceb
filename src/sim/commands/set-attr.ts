import type { SimState, Store } from "../../generated/sim-host.js";
import { type AttributeSpec, PATH_ALIASES } from "../../model/catalogue.js";
import type { Request } from "../command-line.js";
import { Refusal } from "../devices.js";
import { address } from "./get-attr.js";
import { allStores, holdBack, type Holder, inheritedValue } from "../values.js";

const ALIAS_LIMIT = 64;
const BOOLEAN_WORDS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

function acceptedAlias({ switches }: SimState, text: string): string | undefined {
  if (switches.aliasCharacters === "plain" && !/^[\w .-]*$/.test(text)) return undefined;
  if (switches.longAlias === "truncated") return text.slice(0, ALIAS_LIMIT);
  return switches.longAlias === "refused" && text.length > ALIAS_LIMIT ? undefined : text;
}

function accepted(state: SimState, holder: Holder, spec: AttributeSpec, text: string): string | undefined {
  switch (spec.kind) {
    case "number":
      return /^\d+$/.test(text) && Number(text) >= (spec.minimum ?? 0) && Number(text) < 2 ** 32
        ? String(Number(text))
        : undefined;
    case "boolean":
      return BOOLEAN_WORDS.get(text)?.toString();
    case "flag":
      return /^[01]$/.test(text) ? text : undefined;
    case "choice":
      return spec.choices?.includes(text) ? text : undefined;
    case "lunpath":
      return holder.lun?.paths.find((path) => path.address === text || `lunpath${path.instance}` === text)
        ?.address;
    case "text":
      if (spec.form) return new RegExp(spec.form.pattern).test(text) ? text : undefined;
      return acceptedAlias(state, text);
    case "port":
    case "words":
      return text;
  }
}

function requireFreeAlias(state: SimState, { store }: Holder, name: string, alias: string): void {
  const held = ({ running, saved }: Store, names: string[]): string[] =>
    names.flatMap((each) => [running[each] ?? [], saved[each] ?? []].flat());
  if (
    held(
      store,
      PATH_ALIASES.filter((other) => other !== name),
    ).length > 0
  )
    throw new Refusal("the object has another kind of hardware path alias; reset that first");
  if (allStores(state).some((other) => other !== store && held(other, PATH_ALIASES).includes(alias)))
    throw new Refusal(`the hardware path alias ${alias} is in use`);
}

/** The name, and the value unless it is a reset. */
function readAssignment(
  state: SimState,
  holder: Holder,
  assignment: string,
  save: boolean,
): [string, string | undefined] {
  const [, name = assignment, text = ""] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
  const spec = holder.settable.get(name);
  if (!spec) throw new Refusal(`attribute ${name} is not settable here`);
  if (spec.needs === "closed" && holder.lun?.open)
    throw new Refusal(`attribute ${name} cannot be set while the LUN is open`);
  if (save && text === "default") return [name, undefined];
  const value = text === "" || text === "default" ? undefined : accepted(state, holder, spec, text);
  if (value === undefined) throw new Refusal(`invalid value for attribute ${name}`);
  if (PATH_ALIASES.includes(name)) requireFreeAlias(state, holder, name, value);
  return [name, value];
}

function put(values: Record<string, string>, name: string, value: string | undefined): void {
  if (value) values[name] = value;
  else Reflect.deleteProperty(values, name);
}

/** `set_attr` and `save_attr`. */
export function setAttr(state: SimState, request: Request, print: (text: string) => void): void {
  const save = request.command === "save_attr";
  const { holder } = address(state, request);
  if (request.attributes.length === 0) throw new Refusal("no attribute is given");
  if (state.switches.badAttribute === "none-applied") {
    for (const assignment of request.attributes) readAssignment(state, holder, assignment, save);
  }
  for (const assignment of request.attributes) {
    const [name, value] = readAssignment(state, holder, assignment, save);
    const { resetLeaves = "nothing" } = state.switches;
    const leftSaved = resetLeaves === "nothing" ? undefined : inheritedValue(holder, name);
    holdBack(state, holder, name);
    if (holder.lun) put(holder.lun.stale, name, undefined);
    put(holder.store.running, name, value ?? (resetLeaves === "saved-and-running" ? leftSaved : undefined));
    if (save) put(holder.store.saved, name, value ?? leftSaved);
    holder.keep?.();
    print(`Value of attribute ${name} ${save ? "saved" : "set"} successfully\n`);
  }
}
