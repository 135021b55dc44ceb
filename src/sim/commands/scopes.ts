import type { SimState } from "../../generated/sim-host.js";
import { requestedLun, type Request } from "../command-line.js";
import { Refusal } from "../devices.js";
import { holdBack, scopeHolder, scopesAbove, scopesOfLun } from "../values.js";

const BUILT_IN_SCOPE = "/escsi/esdisk";

/** The wording of a success that nobody has published. */
export function unpublishedSuccess({ switches }: SimState, usual: string): string {
  if (switches.successWording === "silent") return "";
  return switches.successWording === "other" ? "Request complete, 0 errors, none failed.\n" : usual;
}

function requestedScope({ options }: Request): string {
  const scope = options.get("N");
  if (!scope?.startsWith("/escsi/")) throw new Refusal("-N must name a settable attribute scope");
  return scope;
}

export function ddrAdd(state: SimState, request: Request): string {
  const scope = requestedScope(request);
  if (scope in state.scopes) throw new Refusal(`settable attribute scope '${scope}' already exists`);
  if (!scopesAbove(scope) && state.switches.unpaddedScope !== "registered") {
    throw new Refusal(`settable attribute scope '${scope}' is not valid`);
  }
  const left = state.deletedScopes[scope] ?? {};
  Reflect.deleteProperty(state.deletedScopes, scope);
  const store = { saved: left, running: {} };
  state.scopes[scope] = store;
  for (const name of Object.keys(left)) holdBack(state, scopeHolder(state, scope, store), name);
  store.running = { ...left };
  return `scsimgr: settable attribute scope '${scope}' added successfully\n`;
}

export function ddrDel(state: SimState, request: Request): string {
  const scope = requestedScope(request);
  const store = state.scopes[scope];
  if (!store || scope === BUILT_IN_SCOPE)
    throw new Refusal(`settable attribute scope '${scope}' was not added`);
  if (store.shipped && state.switches.shippedScopeDelete === "refused")
    throw new Refusal(`'${scope}' is built in`);
  if (Object.keys(store.saved).length > 0) {
    if (state.switches.deleteWithValues === "refuses") throw new Refusal(`'${scope}' has saved attributes`);
    if (state.switches.deleteWithValues === "keeps") state.deletedScopes[scope] = store.saved;
  }
  for (const name of Object.keys(store.running)) holdBack(state, scopeHolder(state, scope, store), name);
  Reflect.deleteProperty(state.scopes, scope);
  return unpublishedSuccess(state, `scsimgr: settable attribute scope '${scope}' deleted successfully\n`);
}

export function ddrList({ scopes, switches: { scopeList = "quoted" } }: SimState): string {
  const lines = Object.keys(scopes)
    .filter((scope) => scope !== BUILT_IN_SCOPE)
    .map((scope) => (scopeList.endsWith("trimmed") ? scope.trimEnd() : scope))
    .map((scope) => (scopeList.startsWith("quoted") ? `"${scope}"\n` : `${scope}\n`));
  return `\n        SETTABLE ATTRIBUTE SCOPES\n\n${lines.join("")}`;
}

export function ddrName(state: SimState, request: Request): string {
  const lun = requestedLun(state, request);
  const depth = ["pdt", "vid", "pid", "rev"].indexOf(request.keywords[0] ?? "") + 1;
  if (!lun || depth === 0) throw new Refusal("ddr_name needs a LUN and one of pdt, vid, pid and rev");
  return `\n        SETTABLE ATTRIBUTE SCOPE\n"${scopesOfLun(lun)[depth] ?? ""}"\n`;
}
