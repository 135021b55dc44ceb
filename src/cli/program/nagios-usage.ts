import type { CommanderError } from "commander";
import { NAGIOS_STATUS, nagiosLine } from "../../report/drift/nagios-line.js";
import { Terminal } from "../terminal.js";

/** To Nagios, the status 1 of a wrong command line would be a WARNING. */
export function unknownToNagios(terminal: Terminal, args: string[], error: CommanderError): never {
  if (error.exitCode !== 0 && /(^| )--format[ =]nagios( |$)/.test(args.join(" "))) {
    terminal.print(nagiosLine("UNKNOWN", error.message));
    error.exitCode = NAGIOS_STATUS.UNKNOWN;
  }
  throw error;
}
