import type { SimLun, SimPath, SimState } from "../../../generated/sim-host.js";
import { leadsToPort, parseDevice, parseWwid } from "../../../model/names/addresses.js";
import { Failure } from "../../../model/diagnostics.js";
import { deviceFile, deviceFiles, virtualPath } from "../../../sim/devices.js";
import { SimFile } from "../../../sim/sim-file.js";
import { listSome, visible } from "../../../util/text.js";
import { EXIT } from "../../exit-status.js";
import type { Cli } from "../../invocation.js";

export function done(cli: Cli, what: string): number {
  cli.terminal.print(`${visible(what)}\n`);
  return EXIT.done;
}

/** `change` says what it did. */
export function update(cli: Cli, file: string, change: (state: SimState) => string): number {
  return done(
    cli,
    new SimFile(cli.fs, file).update((state) => `On the simulated host ${file}: ${change(state)}.`),
  );
}

export function simLunNamed({ luns }: SimState, name: string): SimLun {
  const lun = luns.find((candidate) =>
    [virtualPath(candidate), candidate.wwid, ...deviceFiles(candidate)].includes(
      parseDevice(name) ?? parseWwid(name) ?? name,
    ),
  );
  if (lun) return lun;
  throw new Failure({
    code: "not-found",
    summary: `The simulated host has no LUN ${name}`,
    hint: `It has ${listSome(luns.map(deviceFile), 6)}.`,
  });
}

export function pathsAt({ luns }: SimState, place: string): SimPath[] {
  const paths = luns
    .flatMap((lun) => lun.paths)
    .filter(
      ({ address, instance }) =>
        address === place ||
        `lunpath${instance}` === place ||
        address.startsWith(`${place}.`) ||
        leadsToPort(address, place),
    );
  if (paths.length > 0) return paths;
  throw new Failure({
    code: "not-found",
    summary: `The simulated host has no lunpath at ${place}`,
    hint: "`scsicfg sim run FILE ioscan -m lun` lists them.",
  });
}
