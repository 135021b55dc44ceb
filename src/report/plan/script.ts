import LOCK from "#shell/lock.sh";
import ALIASES from "#shell/script/aliases.awk";
import ATTRIBUTES from "#shell/script/attributes.awk";
import CHECKS from "#shell/script/checks.sh";
import HEALTH from "#shell/script/health.awk";
import IDENTIFIER from "#shell/script/identifier.awk";
import LUN_MAP from "#shell/script/lun-map.awk";
import REPLY from "#shell/script/reply.awk";
import SCOPES from "#shell/script/scopes.awk";
import STEPS from "#shell/script/steps.sh";
import SETUP from "#shell/setup.sh";
import type { HostPlan, Operation, Plan } from "../../generated/plan.js";
import { POLICY } from "../../model/catalogue.js";
import { spellingsOf } from "../../model/values.js";
import { deviceOf, keyOf } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import type { Preconditions } from "../../plan/safety/preconditions.js";
import { DISABLED_HEALTH, DISABLED_STATE, wordsOfUsablePaths } from "../../scsimgr/meanings.js";
import { SUPPORTED_RELEASE } from "../../scsimgr/reads.js";
import { asRoot, assignments, shellFunctionParts } from "../../shell/compose.js";
import { groupBy } from "../../util/grouping.js";
import { count, visible } from "../../util/text.js";
import { planHeadline } from "../shared/headline.js";
import { joinLines } from "../shared/style.js";
import { provenance } from "../shared/wording.js";
import {
  identifierChecks,
  line,
  lunCheck,
  lunChecks,
  readHealth,
  scopeChecks,
  stepLines,
  valueCheck,
  valueChecks,
  word,
  writeChecks,
} from "./script-lines.js";

function* hostLines(
  { nodeName = "", sudo, operations }: HostPlan,
  { requiredPaths, writes, shields, aliases, resets }: Preconditions,
): Generator<string> {
  const byLun = groupBy(operations, ({ object }) => deviceOf(object));
  const byObject = groupBy(operations, ({ object }) => keyOf(object));
  const needsLuns = (steps: Operation[]): boolean =>
    steps.some(
      (step) =>
        isStateChange(step) &&
        (step.object.kind === "lun" || requiredPaths.get(deviceOf(step.object))?.staysDisabled),
    );
  const checksOf = (step: Operation): string[] => {
    const device = deviceOf(step.object);
    if (step.verb === "ddr_del") return scopeChecks(byObject.get(keyOf(step.object)) ?? []);
    const check = writes.get(step);
    if (step.verb !== "disable")
      return check ? writeChecks(step, check) : identifierChecks("identifier_is_old_or_new", step);
    return [
      readHealth(needsLuns([step])),
      ...lunChecks([step], step.object.kind === "path" ? requiredPaths.get(device) : undefined),
    ];
  };
  yield* [
    `as_root=${word(asRoot(sudo))}`,
    line("take_lock", nodeName),
    "",
    "# The host must be as the plan saw it.",
  ];
  if (operations.some(isStateChange)) yield readHealth(needsLuns(operations));
  // A path that is yet to be enabled or weighted shows its worth only in the checks before each disable.
  const prepares = ({ verb, object, changes }: Operation): boolean =>
    verb === "enable" || (object.kind === "path" && changes.length > 0);
  for (const [device, steps] of byLun) {
    const required =
      steps.some(prepares) || requiredPaths.get(device)?.isDisabledFirst
        ? undefined
        : requiredPaths.get(device);
    yield* lunChecks(steps, required?.leavesWeights ? { ...required, mayWeigh: false } : required);
  }
  for (const { accepted } of writes.values()) yield* accepted.map(lunCheck);
  for (const { object, policy } of shields)
    yield valueCheck(object, POLICY, [
      ["current", policy.current],
      ["saved", policy.saved],
    ]);
  for (const steps of byObject.values()) yield* [...scopeChecks(steps), ...valueChecks(steps)];
  for (const step of operations) yield* identifierChecks("identifier_is_old_or_new", step);
  if (aliases.length > 0) yield "read_aliases";
  for (const { slot, holders, alias } of aliases) yield line("alias_lacks", slot, String(holders + 1), alias);
  for (const step of operations) yield* ["", ...stepLines(step, checksOf(step))];
  yield "";
  for (const { object, attribute, atBoot } of resets)
    yield valueCheck(object, attribute, [], line("is", "saved", "", ...spellingsOf(attribute, atBoot).texts));
  yield line("echo", `Done: ${count(operations.length, "step")}, each read back.`);
}

function functions(): string {
  const { healths, states } = wordsOfUsablePaths();
  const values = assignments({
    up_healths: healths.join(" "),
    up_states: states.join(" "),
    disabled_health: DISABLED_HEALTH,
    disabled_state: DISABLED_STATE,
    awk_reply: REPLY,
    awk_attributes: ATTRIBUTES,
    awk_lun_map: LUN_MAP,
    awk_health: HEALTH,
    awk_scopes: SCOPES,
    awk_aliases: ALIASES,
    awk_identifier: IDENTIFIER,
  });
  return [SETUP + LOCK, values, STEPS, CHECKS].join("\n");
}

/**
 * A POSIX script that carries out a plan on whichever of its hosts it is run. `preconditions` are by host, and
 * lack the required paths of the LUNs that may lose their I/O.
 */
export function* planScript(
  plan: Plan,
  preconditions: ReadonlyMap<string, Preconditions>,
): Generator<string> {
  const branches = plan.hosts.map(
    ({ nodeName = "", hostname, operations }, index) =>
      `    ${word(`${nodeName}/`)}${hostname === undefined ? "*" : word(hostname)}) ${operations.length > 0 ? `host_${index}` : "echo 'The plan has no changes for this host.'"} ;;`,
  );
  const names = plan.hosts.map(({ nodeName, hostname }) => hostname ?? nodeName).join(", ");
  yield joinLines([
    "#!/bin/sh",
    ...[`${planHeadline(plan)}.`, `Written by scsicfg at ${plan.createdAt}.`, ...provenance(plan)].map(
      (text) => `# ${visible(text)}`,
    ),
    "# Run it on the host with sh. It changes nothing unless the host is as the plan saw it, and stops at the",
    "# first failure. The steps are the lines that start with `run`. It keeps no journal.",
    "# Values are quoted so that nothing in them expands, and not every plan needs every function:",
    "# shellcheck disable=SC1003,SC2016,SC2034,SC2317,SC2329",
    functions(),
  ]);
  for (const [index, host] of plan.hosts.entries()) {
    const needed = preconditions.get(host.name);
    if (needed && host.operations.length > 0)
      yield* shellFunctionParts(`host_${index}`, hostLines(host, needed));
  }
  yield joinLines([
    "",
    "# Called on the last line, so that a script that was cut short in copying does nothing.",
    "main() {",
    `  [ "$(uname -r)" = ${SUPPORTED_RELEASE} ] || give_up 'this is not HP-UX 11i v3 (${SUPPORTED_RELEASE})'`,
    '  case "$(uname -n)/$(hostname)" in',
    ...branches,
    `    *) give_up "this host is $(hostname), node $(uname -n), and the plan is for another:" ${word(names)} ;;`,
    "  esac",
    "}",
    "main",
  ]);
}
