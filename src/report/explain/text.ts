import { type Explained, type Explanation, type Link, MOMENTS } from "../../assess/explain.js";
import { lineOf } from "../../model/diagnostics.js";
import { isWeighted, weightOf } from "../../model/io.js";
import { type Lun, pathState, runningNow } from "../../model/observed.js";
import { showValue, visible } from "../../util/text.js";
import { joinLines, type Style, table } from "../shared/style.js";

function askedText({ askedBy }: Link): string {
  return askedBy
    .map(({ slot, value, source }) => `${source ? `${lineOf(source)} ` : ""}(${slot}: ${showValue(value)})`)
    .join(", ");
}

function chainLines(
  { attribute, chain, values, from, afterRebootAlone, notes }: Explanation,
  style: Style,
): string[] {
  const rows = chain.map((link) => {
    const cells = MOMENTS.map((moment) => {
      const value = link[moment];
      return value === undefined ? "-" : `${showValue(value)}${from[moment] === link.level ? " *" : ""}`;
    });
    return [link.level, ...cells, askedText(link)];
  });
  const result = ["in effect (* wins)", ...MOMENTS.map((moment) => showValue(values[moment])), ""];
  const unapplied =
    afterRebootAlone === values.afterReboot
      ? []
      : [`A reboot without apply gives ${showValue(afterRebootAlone)}.`];
  const lines = table([["LEVEL", "NOW", "AFTER APPLY", "AFTER A REBOOT", "ASKED FOR BY"], ...rows, result]);
  return [
    "",
    style.bold(visible(attribute)),
    ...[...lines, ...[...notes, ...unapplied].map(visible)].map((line) => `  ${line}`),
  ];
}

function isUntouched({ chain }: Explanation): boolean {
  return chain
    .slice(1)
    .every((link) => link.askedBy.length === 0 && MOMENTS.every((moment) => link[moment] === undefined));
}

function pathLines(lun: Lun, style: Style): string[] {
  const { paths } = lun;
  if (!paths.some(({ counts }) => counts)) return [];
  const weighs = isWeighted(lun);
  const rows = paths.map((path) => [
    path.address,
    pathState(path),
    ...(weighs ? [weightOf(path) ?? "?"] : []),
    ...[path.counts?.queueFull, path.counts?.timeouts].map((amount) => amount?.toString() ?? "?"),
  ]);
  const depth = runningNow(lun, "max_q_depth");
  const notes = rows.flat().includes("?") ? ["The host does not show the values marked ?."] : [];
  if (depth && paths.some(({ counts }) => counts?.queueFull))
    notes.push(
      `The array has answered "queue full". If that count grows, a max_q_depth of ${depth} on each path is too high for it.`,
    );
  const heads = ["PATH", "STATE", ...(weighs ? ["WEIGHT"] : []), "QUEUE FULL", "TIME-OUTS"];
  return [
    "",
    style.bold("Paths"),
    ...[...table([heads, ...rows]), ...notes.map(visible)].map((line) => `  ${line}`),
  ];
}

/** Of several attributes, those that nothing sets share one short list. */
export function explainText(
  host: string,
  notes: string[],
  { lun, use, explanations }: Explained,
  style: Style,
): string {
  const untouched = explanations.length > 1 ? explanations.filter(isUntouched) : [];
  const inquiry = [lun.vendor, lun.product, lun.revision].filter(Boolean).join(" ");
  const plain = table(untouched.map(({ attribute, values }) => [`  ${attribute}`, showValue(values.now)]));
  return joinLines([
    style.bold(
      visible(
        `${lun.device} on ${host}: ${inquiry}, driver ${lun.driver}, WWID ${showValue(lun.wwid)}, ${lun.open ? "open" : "closed"}${lun.disabled ? ", disabled" : ""}`,
      ),
    ),
    ...(lun.isDisk ? [visible(`Use: ${use || "unknown"}`)] : []),
    ...notes.map((note) => style.dim(visible(note))),
    ...explanations
      .filter((explanation) => !untouched.includes(explanation))
      .flatMap((explanation) => chainLines(explanation, style)),
    ...(plain.length > 0 ? ["", style.bold("Built-in values that no level changes"), ...plain] : []),
    ...pathLines(lun, style),
  ]);
}
