import { join } from "node:path";
import { writeWhole } from "../../../files/write-whole.js";
import { joinLines } from "../../../report/shared/style.js";
import { commandLine } from "../../../scsimgr/quoting.js";
import { closeLun, openLun, reboot } from "../../../sim/events.js";
import { mayWrite, PROGRAMS, runProgram } from "../../../sim/programs.js";
import { SimFile } from "../../../sim/sim-file.js";
import { assignSwitches, describeSwitches } from "../../../sim/switches.js";
import { count } from "../../../util/text.js";
import { EXIT } from "../../exit-status.js";
import type { Cli } from "../../invocation.js";
import { done, pathsAt, simLunNamed, update } from "./shared.js";

export function run(cli: Cli, file: string, argv: string[]): number {
  const { terminal } = cli;
  const host = new SimFile(cli.fs, file);
  const words = argv[0] === "--" ? argv.slice(1) : argv;
  const { stdout, stderr, status } = mayWrite(words)
    ? host.update((state) => runProgram(state, words))
    : runProgram(host.load(), words);
  terminal.print(stdout);
  if (stderr !== "") terminal.print(stderr, "stderr");
  return status;
}

export function open(cli: Cli, file: string, name: string): number {
  return update(cli, file, (state) => {
    openLun(simLunNamed(state, name));
    return `${name} is open`;
  });
}

export function close(cli: Cli, file: string, name: string): number {
  return update(cli, file, (state) => {
    closeLun(simLunNamed(state, name));
    return `${name} is closed`;
  });
}

export function failPath(
  cli: Cli,
  file: string,
  place: string,
  options: { unauthenticated?: boolean },
): number {
  return update(cli, file, (state) => {
    const paths = pathsAt(state, place);
    for (const path of paths) path.condition = options.unauthenticated ? "unauthenticated" : "failed";
    return `${count(paths.length, "path")} failed`;
  });
}

export function healPath(cli: Cli, file: string, place: string): number {
  return update(cli, file, (state) => {
    const broken = pathsAt(state, place).filter(
      ({ condition }) => condition !== "active" && condition !== "standby",
    );
    for (const path of broken) path.condition = "active";
    return `${count(broken.length, "path")} came back`;
  });
}

export function rebootHost(cli: Cli, file: string): number {
  return update(cli, file, (state) => {
    reboot(state);
    return "rebooted";
  });
}

export function setSwitches(cli: Cli, file: string, assignments: string[]): number {
  if (assignments.length === 0) {
    cli.terminal.print(joinLines(describeSwitches(new SimFile(cli.fs, file).load())));
    return EXIT.done;
  }
  return update(cli, file, (state) => {
    assignSwitches(state, assignments);
    return `set ${assignments.join(", ")}`;
  });
}

export function install(cli: Cli, file: string, folder: string): number {
  new SimFile(cli.fs, file).load();
  for (const program of PROGRAMS) {
    const command = commandLine([...cli.self, "sim", "run", cli.fs.absolute(file), program]);
    writeWhole(cli.fs, join(folder, program), `#!/bin/sh\nexec ${command} "$@"\n`, 0o777);
  }
  return done(cli, `Wrote ${PROGRAMS.join(", ")} into ${folder}. They act on the simulated host ${file}.`);
}
