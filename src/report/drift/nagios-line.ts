// One line, as the Monitoring Plugins' convention has it.
import { shorten, visible } from "../../util/text.js";

export const NAGIOS_STATUS = { OK: 0, WARNING: 1, CRITICAL: 2, UNKNOWN: 3 } as const;
export type NagiosState = keyof typeof NAGIOS_STATUS;

/** NRPE passes on 1,024 bytes, and the performance data must fit. */
const LONGEST_TEXT = 700;

/** A bar would start the performance data, and Nagios turns a semicolon into a colon. */
export function nagiosLine(state: NagiosState, text: string, figures: Record<string, number> = {}): string {
  const words = shorten(visible(text).replaceAll("|", "\\x7c").replaceAll(";", ","), LONGEST_TEXT);
  const data = Object.entries(figures).map(([label, amount]) => ` ${label}=${amount};;;0`);
  return `SCSICFG ${state} - ${words}${data.length > 0 ? " |" : ""}${data.join("")}\n`;
}
