import type { HostPlan, Operation, Plan, Subject } from "../generated/plan.js";
import { waitsForReboot } from "../model/catalogue.js";
import { groupBy } from "../model/grouping.js";
import { count, isPrintableAscii, visible } from "../model/text.js";
import { RESET } from "../model/values.js";
import { keyOf } from "../plan/subjects.js";
import { shellWord } from "../scsimgr/quoting.js";
import { lunIdentifier, SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import { shellSetup } from "../scsimgr/shell-framing.js";
import { LOCK_FUNCTIONS } from "../scsimgr/shell-lock.js";
import { identifier, successPhrases, writeArgv } from "../scsimgr/writes.js";
import { SCRIPT_FUNCTIONS } from "./script-functions.js";
import { joinLines } from "./style.js";
import { planVerdict, provenance } from "./wording.js";

/** A host's alias can hold control characters, which must not stand in the script as they are. */
function word(text: string): string {
  if (isPrintableAscii(text)) return shellWord(text);
  const octal = [...new TextEncoder().encode(text)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `"$(printf '${octal.join("")}')"`;
}

const line = (...words: string[]): string => words.map(word).join(" ");
const isSwitch = ({ verb }: Operation): boolean => verb === "enable" || verb === "disable";

function byLun(operations: Operation[]): [Extract<Subject, { device: string }>, Operation[]][] {
  const groups = groupBy(operations, ({ object }) => ("device" in object ? object.device : undefined));
  return [...groups.values()].flatMap((steps) =>
    "device" in steps[0].object ? [[steps[0].object, steps]] : [],
  );
}

/** Checks each LUN's identity and, where the plan did not accept the risk, that it keeps a path or is closed. */
function lunChecks(operations: Operation[]): string[] {
  return byLun(operations).flatMap(([{ device, wwid }, steps]) => {
    const paths = (verb?: string): string[] =>
      steps.flatMap((step) =>
        step.object.kind === "path" && (verb ?? step.verb) === step.verb ? [step.object.path] : [],
      );
    const lunDisable = steps.find(({ verb, object }) => verb === "disable" && object.kind === "lun");
    const accepted = steps.some(({ risks }) => risks.includes("last-path"));
    // A path that is yet to be enabled shows its worth only later, when this check is made again.
    const needsSpare =
      paths("disable").length > 0 && paths("enable").length === 0 && !lunDisable && !accepted;
    return [
      line("lun_is", wwid, ...lunIdentifier(device)),
      ...paths().map((path) => line("has_path", path)),
      ...(needsSpare ? [line("keeps_a_path", device, ...paths("disable"))] : []),
      ...(lunDisable?.risks.length === 0
        ? [`${line("read_attribute", "state", ...lunIdentifier(device))}; is current UNOPEN`]
        : []),
    ];
  });
}

function checksBefore(operations: Operation[]): string[] {
  return [...groupBy(operations, ({ object }) => keyOf(object))].flatMap(([key, steps]) => {
    const [{ object }] = steps;
    const stateStep = steps.find(({ before }) => before);
    if (stateStep?.verb === "ddr_add") return [line("scope_is", key, "absent")];
    const firstChanges = [
      ...groupBy(
        steps.flatMap(({ changes }) => changes),
        ({ attribute }) => attribute,
      ).values(),
    ].map(([first]) => first);
    const stateChecks =
      stateStep?.verb === "ddr_del"
        ? [
            line("scope_is", key, "present"),
            line("holds_only", ...firstChanges.map(({ attribute }) => attribute)),
          ]
        : stateStep?.before
          ? [line("state_is", key, stateStep.before)]
          : [];
    const valueChecks = firstChanges.map(({ attribute, value, before }) =>
      [
        line("read_attribute", attribute, ...identifier(object)),
        line("is", "current", before.current),
        line("is", "saved", before.saved),
        ...(value === RESET ? [line("is", "inherited", before.default)] : []),
      ].join("; "),
    );
    return [...stateChecks, ...valueChecks];
  });
}

function stepLines(operation: Operation): string[] {
  const { verb, object, changes, after = "", risks, reason } = operation;
  const valueChecks = changes.map(({ attribute, value }) => {
    const saved = verb === "save_attr" && value !== RESET ? [line("is", "saved", value)] : [];
    const running = value === RESET ? "is_reset" : line("is", "current", value);
    const expected = verb === "save_attr" && waitsForReboot(attribute) ? saved : [running, ...saved];
    return [line("read_attribute", attribute, ...identifier(object)), ...expected].join("; ");
  });
  const stateCheck = isSwitch(operation)
    ? `read_health; ${line("state_is", keyOf(object), after)}`
    : line("scope_is", keyOf(object), after);
  return [
    ...risks.map((risk) => `# RISK: ${risk}`),
    ...(reason === undefined ? [] : [`# Reason: ${visible(reason)}`]),
    line("run", ...writeArgv(operation)),
    ...successPhrases(operation).map((phrase) => line("said", phrase)),
    ...(changes.length > 0 ? valueChecks : [stateCheck]),
  ];
}

function hostFunction({ nodeName = "", sudo, operations }: HostPlan, index: number): string[] {
  const disables = operations.filter(({ phase }) => phase === "disable");
  const others = operations.filter(({ phase }) => phase !== "disable");
  const disablesOfLun = new Map(byLun(disables).map(([{ device }, steps]) => [device, steps]));
  // Each step before has left a fresh reading of the health, or the line below takes one.
  const checksOf = ({ object }: Operation): string[] =>
    lunChecks(disablesOfLun.get("device" in object ? object.device : "") ?? []);
  const body = [
    `as_root=${word(sudo ? "sudo -n" : "")}`,
    line("take_lock", nodeName),
    "",
    "# The host must be as the plan saw it.",
    ...(operations.some(isSwitch) ? ["read_health"] : []),
    ...lunChecks(operations),
    ...checksBefore(operations),
    ...others.flatMap((step) => ["", ...stepLines(step)]),
    ...(disables.length > 0
      ? ["", "# The paths are read again just before each disable.", "read_health"]
      : []),
    ...disables.flatMap((step) => ["", ...checksOf(step), ...stepLines(step)]),
    "",
    line("echo", `Done: ${count(operations.length, "step")}, each read back.`),
  ];
  return ["", `host_${index}() {`, ...body.map((text) => text && `  ${text}`), "}"];
}

/** A POSIX script that carries out a plan on whichever of its hosts it is run. */
export function planScript(plan: Plan): string {
  const branches = plan.hosts.map(
    ({ nodeName = "", operations }, index) =>
      `    ${word(nodeName)}) ${operations.length > 0 ? `host_${index}` : "echo 'The plan has no changes for this host.'"} ;;`,
  );
  const nodeNames = plan.hosts.map(({ nodeName }) => nodeName).join(", ");
  return joinLines([
    "#!/bin/sh",
    ...[`${planVerdict(plan)}.`, `Written by scsicfg at ${plan.createdAt}.`, ...provenance(plan)].map(
      (text) => `# ${visible(text)}`,
    ),
    "# Run it on the host with sh. It changes nothing unless the host is as the plan saw it, and stops at the",
    "# first failure. The steps are the lines that start with `run`. It keeps no journal.",
    "# Values are quoted so that nothing in them expands, and not every plan needs every function:",
    "# shellcheck disable=SC1003,SC2016,SC2317,SC2329",
    shellSetup(false) + LOCK_FUNCTIONS,
    SCRIPT_FUNCTIONS.trimEnd(),
    ...plan.hosts.flatMap((host, index) => (host.operations.length > 0 ? hostFunction(host, index) : [])),
    "",
    "# Called on the last line, so that a script that was cut short in copying does nothing.",
    "main() {",
    `  [ "$(uname -r)" = ${SUPPORTED_RELEASE} ] || give_up 'this is not HP-UX 11i v3 (${SUPPORTED_RELEASE})'`,
    "  case $(uname -n) in",
    ...branches,
    `    *) give_up "this host is $(uname -n), and the plan is for another:" ${word(nodeNames)} ;;`,
    "  esac",
    "}",
    "main",
  ]);
}
