import type { SimState } from "../generated/sim-host.js";
import { parseRequest } from "./command-line.js";
import { getAttr } from "./commands/get-attr.js";
import { getDevid, setDevid } from "./commands/identifiers.js";
import { ioscan } from "./commands/ioscan.js";
import { getStat, lunMap, switchIo } from "./commands/paths.js";
import { activate, replaceLegacyFile, replaceWwid } from "./commands/repairs.js";
import { ddrAdd, ddrDel, ddrList, ddrName } from "./commands/scopes.js";
import { setAttr } from "./commands/set-attr.js";
import { hasVxvm, mount, setboot, strings, swapinfo, vgdisplay, vxdisk } from "./commands/use.js";
import { Refusal } from "./devices.js";

export interface Output {
  stdout: string;
  stderr: string;
  status: number;
}

/** The programs that only print. */
const READERS = new Map<string, (state: SimState, args: string[]) => string>(
  Object.entries({
    ioscan,
    uname,
    hostname: ({ hostname, nodeName }: SimState) => `${hostname ?? nodeName}\n`,
    strings,
    vgdisplay,
    vxdisk,
    mount,
    swapinfo,
    setboot,
  }),
);
export const PROGRAMS = ["scsimgr", ...READERS.keys()];
const ASKING_COMMANDS = [
  "ddr_add",
  "ddr_del",
  "disable",
  "set_devid",
  "replace_wwid",
  "replace_leg_dsf",
  "activate",
];
const WRITING_COMMANDS = ["set_attr", "save_attr", "enable", ...ASKING_COMMANDS];

function scsimgr(state: SimState, args: string[], print: (text: string) => void): void {
  const request = parseRequest(args);
  if (ASKING_COMMANDS.includes(request.command) && !request.force) {
    print("Do you really want to continue? (y/[n])? \n");
    throw new Refusal("the simulated host takes no answer; pass -f");
  }
  switch (request.command) {
    case "get_attr":
      return getAttr(state, request, print);
    case "set_attr":
    case "save_attr":
      return setAttr(state, request, print);
    case "ddr_add":
      return print(ddrAdd(state, request));
    case "ddr_del":
      return print(ddrDel(state, request));
    case "ddr_list":
      return print(ddrList(state));
    case "ddr_name":
      return print(ddrName(state, request));
    case "lun_map":
      return print(lunMap(state, request));
    case "enable":
    case "disable":
      return print(switchIo(state, request));
    case "get_stat":
      return print(getStat(state, request));
    case "get_devid":
      return print(getDevid(state, request));
    case "set_devid":
      return print(setDevid(state, request));
    case "replace_wwid":
      return print(replaceWwid(state, request));
    case "replace_leg_dsf":
      return print(replaceLegacyFile(request));
    case "activate":
      return print(activate(state, request));
    default:
      throw new Refusal(`the command "${request.command}" is not simulated`);
  }
}

function uname({ nodeName, release }: SimState, [option = "-s"]: string[]): string {
  const answer = { "-s": "HP-UX", "-n": nodeName, "-r": release }[option];
  if (typeof answer !== "string") throw new Refusal("only -s, -n and -r are simulated");
  return `${answer}\n`;
}

export function mayWrite(argv: string[]): boolean {
  return argv.some((word) => WRITING_COMMANDS.includes(word));
}

/** Runs a command line on the simulated host, which it may change. */
export function runProgram(state: SimState, [program = "", ...args]: string[]): Output {
  const printed: string[] = [];
  const reader = program === "vxdisk" && !hasVxvm(state) ? undefined : READERS.get(program);
  try {
    if (program === "scsimgr") scsimgr(state, args, (text) => printed.push(text));
    else if (reader) printed.push(reader(state, args));
    else return { stdout: "", stderr: `${program}: not found\n`, status: 127 };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const quiet = state.switches.errors === "stdout";
    if (quiet) printed.push(`${program}: ${error.message}\n`);
    else return { stdout: printed.join(""), stderr: `${program}: ERROR: ${error.message}\n`, status: 1 };
  }
  return { stdout: printed.join(""), stderr: "", status: 0 };
}
