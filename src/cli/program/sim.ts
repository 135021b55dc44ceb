import { type Command, Option } from "commander";
import { repeated, wholeNumber } from "../../api/option-values.js";
import type { Action } from "./action.js";
import { parsing, timeoutOption, withIdentifiers } from "./options.js";

const drive = () => import("../commands/sim/drive.js");
const luns = () => import("../commands/sim/luns.js");

export function addSimCommands(program: Command, action: Action): void {
  const sim = program.command("sim").description("create a simulated host, and make things happen on it");
  const command = (name: string, description: string): Command =>
    sim.command(name).description(description).argument("<FILE>", "the simulated host");

  withIdentifiers(command("create", "write a new, untuned simulated host, or a twin: a copy of a real one"))
    .option("--name <NODE>", "its node name (default: the file's name)")
    .option("--hostname <NAME>", "what `hostname` prints (default: the node name)")
    .option(
      "--disks <N>",
      "how many SAN disks, besides a boot disk, a tape drive and a controller (default: 8)",
      parsing(wholeNumber(0, 16_381)),
    )
    .option("--paths <N>", "how many paths to each SAN disk (default: 4)", parsing(wholeNumber(1, 32)))
    .option(
      "--array <N>",
      "hosts with the same number have the same LUNs and ports (default: 0)",
      parsing(wholeNumber(0, 0xffff)),
    )
    .addOption(
      new Option("--from <TARGET>", "copy this host or snapshot").conflicts(["disks", "paths", "array"]),
    )
    .option("--sudo", "with --from: read that host with `sudo -n`")
    .addOption(timeoutOption("with --from: "))
    .option(
      "--volume-group <NAME:DISKS:MOUNTS>",
      "add a group, as in vgora:disk1,disk3:/u01,/oradata or vgora:disk1:inactive",
      repeated,
    )
    .option(
      "--switch <NAME=VALUE>",
      "choose a behaviour of scsimgr that is not published; `sim switch` lists them",
      repeated,
    )
    .action(action(() => import("../commands/sim/create.js"), "create"));
  command("run", "run scsimgr, ioscan or another of its programs on it")
    .argument("<COMMAND...>", "the program and its arguments, as in scsimgr lun_map")
    .passThroughOptions()
    .action(action(drive, "run"));
  command("open", "open a LUN, so that it takes the values that wait for a first open")
    .argument("<LUN>", "a device such as disk4, or a WWID")
    .action(action(drive, "open"));
  command("close", "close a LUN")
    .argument("<LUN>", "a device such as disk4, or a WWID")
    .action(action(drive, "close"));
  command("fail-path", "fail a lunpath, or all those of an HBA or a target port")
    .argument("<PATH>", "a lunpath's or an HBA's hardware path, or a target port")
    .option("--unauthenticated", "as if another disk answered on it")
    .action(action(drive, "failPath"));
  command("heal-path", "bring failed lunpaths back")
    .argument("<PATH>", "a lunpath's or an HBA's hardware path, or a target port")
    .action(action(drive, "healPath"));
  command("add-lun", "present a new LUN")
    .option(
      "--like <LUN>",
      "take this LUN's product and target paths (default: the first disk with several paths)",
    )
    .option("--wwid <WWID>", "its WWID (default: a new one)")
    .option("--vendor <TEXT>", "its vendor")
    .option("--product <TEXT>", "its product")
    .action(action(luns, "addLun"));
  command("remove-lun", "take a LUN away; the host goes on listing it as NO_HW")
    .argument("<LUN>", "a device such as disk4, or a WWID")
    .option("--rmsf", "remove it from the host's lists too")
    .action(action(luns, "removeLun"));
  command(
    "replace-lun",
    "put another disk in a LUN's place; its paths are unauthenticated until replace_wwid",
  )
    .argument("<LUN>", "a device such as disk4, or a WWID")
    .option("--wwid <WWID>", "the new disk's WWID (default: a new one)")
    .action(action(luns, "replaceLun"));
  command("share", "present LUNs of the simulated host OTHER to the host FILE too")
    .argument("<OTHER>", "the simulated host that has the LUNs")
    .argument("[LUN...]", "as the other host names them (default: its disks with several paths)")
    .action(action(luns, "shareLuns"));
  command("reboot", "reboot it, so that it runs its saved values").action(action(drive, "rebootHost"));
  command("switch", "list or choose the behaviours of scsimgr that are not published")
    .argument("[NAME=VALUE...]", "the switches to set (default: list them all)")
    .action(action(drive, "setSwitches"));
  command("install", "write scsimgr, ioscan and its other programs as executables that act on it")
    .argument("<DIR>", "a folder to put on PATH")
    .action(action(drive, "install"));
}
