// Every command and its help.
import { Argument, Command, type CommanderError, Option, type OutputConfiguration } from "commander";
import { version } from "../../../package.json";
import { moment, PARSERS, repeated } from "../../api/option-values.js";
import { DRIFT_FORMATS, PLAN_FORMATS } from "../../api/settings.js";
import type { InventoryKind } from "../../fleet/show.js";
import { HEALTH_CODES } from "../../model/finding-codes.js";
import type { Shell } from "../commands/completion.js";
import type { Action } from "./action.js";
import { examplesOf, EXIT_MEANINGS } from "./help-texts.js";
import {
  formatOption,
  parsing,
  TABLE_FORMATS,
  WHAT_IF_FORMATS,
  withAllow,
  withChanges,
  withFailOn,
  withFile,
  withFormat,
  withHosts,
  withIdentifiers,
  withLimit,
  withMaxAge,
  withMessage,
  withReports,
  withWrites,
} from "./options.js";
import { addSimCommands } from "./sim.js";

function hostCommand(program: Command, name: string): Command {
  return withHosts(withFile(program.command(name)));
}

function readingCommand(program: Command, name: string): Command {
  return withMaxAge(hostCommand(program, name));
}

function reportingCommand(program: Command, name: string, formats: readonly string[]): Command {
  return withFailOn(withReports(readingCommand(program, name), formats), "exit with 2 on these findings");
}

const STOPS_A_CHANGE =
  "change nothing if the plan has any of these findings, and fail if the changed host has one";

function addChangingCommands(program: Command, action: Action): void {
  withMessage(withAllow(reportingCommand(program, "plan", PLAN_FORMATS)))
    .summary("show what would change")
    .description(
      "Read the hosts and show the scsimgr commands that would make them match the file. Changes nothing.",
    )
    .option("-o, --out <FILE>", "save the plan for `apply --plan`")
    .option("--skip-unreadable", "plan the other hosts if some cannot be read, and name the skipped ones")
    .option("--detailed-exitcode", "exit with 2 if there are changes")
    .action(action(() => import("../commands/plan.js"), "plan"));

  withChanges(
    withFailOn(hostCommand(program, "apply"), STOPS_A_CHANGE)
      .option("--plan <FILE>", "run exactly this saved plan, without asking")
      .option(
        "--made-from <YAML>",
        "refuse the saved plan unless it was made from this file and its includes, as they are now",
      ),
  )
    .summary("change the hosts to match the file")
    .description("Plan, ask, run the commands in a safe order under the host's lock, and read the host back.")
    .action(action(() => import("../commands/apply.js"), "apply"));

  withFailOn(withChanges(withHosts(program.command("revert"))), STOPS_A_CHANGE, HEALTH_CODES)
    .argument("<JOURNAL>", "the journal that the apply wrote")
    .summary("undo an apply")
    .description(
      "Plan and run the steps that undo an apply. Refuses to overwrite a value that someone has changed since.",
    )
    .option(
      "-f, --file <FILE>",
      "the YAML file, read only to warn if it still declares the reverted values (default: scsicfg.yaml)",
    )
    .option("--skip-changed", "skip the values that someone has changed since, and revert the rest")
    .option(
      "--run <N>",
      "which apply, if the journal holds several (default: the last that sent a step)",
      parsing(PARSERS.run),
    )
    .action(action(() => import("../commands/revert.js"), "revert"));

  withWrites(hostCommand(program, "probe"))
    .summary("try each kind of write on a spare disk, and say which ones work")
    .description(
      "Try each kind of write on a closed spare disk and on scopes that cover no LUN, and put everything back. Says first what it will run, and asks.",
    )
    .requiredOption(
      "--lun <DEVICE>",
      "a closed disk that nobody uses, preferably one with several paths; its data is not touched",
    )
    .option("-o, --out <FILE>", "keep a redacted transcript of every command and reply")
    .action(action(() => import("../commands/probe.js"), "probe"));
}

function addReadingCommands(
  program: Command,
  action: Action,
  onDriftExit?: (error: CommanderError) => never,
): void {
  reportingCommand(program, "drift", DRIFT_FORMATS)
    .summary("report how the hosts differ from the file")
    .description(
      "Report how the hosts differ from the file, and what their next reboot changes. Exits with 2 on drift.",
    )
    .option("--strict", "also exit with 2 on any finding, such as an undeclared value")
    .option("-q, --quiet", "print nothing if the exit status is 0, as suits cron")
    .option(
      "--since <SNAPSHOT>",
      "also compare with an earlier snapshot:FILE or snapshot:FOLDER, to tell whether the host or the file has changed",
    )
    .exitOverride(onDriftExit)
    .action(action(() => import("../commands/drift.js"), "drift"));

  withFormat(withLimit(program.command("history")), TABLE_FORMATS)
    .description("list who changed what, when and why, from journals")
    .argument("[JOURNAL or FOLDER...]", "the journals, or folders of them (default: .scsicfg/)")
    .option("--lun <LUN>", "only the steps that reached this LUN: a device file, a WWID or an alias")
    .option("--attribute <NAME>", "only the changes of this attribute, or of `state`")
    .option("--after <DATE>", "only the changes from this day or time on, in UTC", parsing(moment))
    .option("--before <DATE>", "only the changes before this day or time", parsing(moment))
    .action(action(() => import("../commands/history.js"), "history"));

  withIdentifiers(readingCommand(program, "import"))
    .description("print the YAML that describes a host as it is")
    .option("-o, --out <FILE>", "write it to this file, which may be the one that lists the hosts")
    .option(
      "--factor",
      "write the settings that several hosts share only once, at the top level or in a group",
    )
    .action(action(() => import("../commands/import.js"), "importHosts"));

  withIdentifiers(hostCommand(program, "snapshot"))
    .description("record a host's replies, to plan against without a login")
    .option(
      "-o, --out <FILE>",
      "the file to write, compressed if its name ends in .gz; for a fleet, a folder that gets one file for each host",
    )
    .option("--script", "print a read-only script to run on the host by hand; its output is a snapshot")
    .addOption(
      new Option(
        "--redact",
        "replace host names, WWIDs, serial numbers, port names, aliases, volume groups and mount points by others of the same shape",
      ).conflicts("script"),
    )
    .action(action(() => import("../commands/snapshot.js"), "snapshot"));

  readingCommand(program, "explain")
    .argument("<LUN>", "a device file, a WWID, an alias, or one of the LUN's lunpaths")
    .argument("[ATTRIBUTE]", "one attribute (default: all)")
    .description("show where a LUN's values come from: now, after apply, and after a reboot")
    .option(
      "--stats",
      "add each path's state, and its counts of queue-full replies and time-outs; a snapshot lacks these",
    )
    .addOption(formatOption())
    .action(action(() => import("../commands/explain.js"), "explain"));

  readingCommand(program, "doctor")
    .description("check, read-only, that a host can be reached and that its replies are understood")
    .addOption(formatOption())
    .option("-v, --verbose", "show every check and read of each host")
    .action(action(() => import("../commands/doctor.js"), "doctor"));
}

function addSanCommands(program: Command, action: Action): void {
  withFormat(readingCommand(program, "show"), TABLE_FORMATS)
    .description("list the LUNs, paths or array ports of the hosts")
    .addArgument(
      new Argument("<WHAT>", "what to list").choices(["luns", "paths", "ports"] satisfies InventoryKind[]),
    )
    .action(action(() => import("../commands/show.js"), "show"));

  withFormat(readingCommand(program, "what-if"), WHAT_IF_FORMATS)
    .summary("say which LUNs the loss of a fabric, an HBA or a port would cut off")
    .description(
      "Say which LUNs would lose I/O if all the named fabrics, HBAs and ports failed together. With none named, try each HBA and port alone. Exits with 2 if any is cut off.",
    )
    .option(
      "--fabric <NAME>",
      "suppose that this fabric, as the file names it, fails; may be repeated",
      repeated,
    )
    .option(
      "--hba <[HOST:]PATH>",
      "suppose that this HBA fails, on that host or on all; may be repeated",
      repeated,
    )
    .option("--target-port <WWN>", "suppose that this array port fails; may be repeated", repeated)
    .action(action(() => import("../commands/what-if.js"), "whatIf"));
}

/** `onDriftExit` is given the errors in a command line for drift. */
export function buildProgram(
  output: OutputConfiguration,
  action: Action,
  onDriftExit?: (error: CommanderError) => never,
): Command {
  const program = new Command("scsicfg")
    .description("Plan and apply HP-UX 11i v3 scsimgr settings from YAML, over OpenSSH.")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [COMMAND]", "show a command's help")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .enablePositionalOptions()
    .exitOverride()
    .showSuggestionAfterError(false)
    .configureOutput(output);

  program
    .command("init")
    .argument("[DIR]", "the folder to write them in", ".")
    .description("write a starter file and a simulated host to try it on")
    .action(action(() => import("../commands/init.js"), "init"));

  withLimit(withFile(program.command("validate")))
    .description("check the YAML file for errors, without reading any host")
    .addOption(formatOption())
    .action(action(() => import("../commands/validate.js"), "validate"));

  addChangingCommands(program, action);
  addReadingCommands(program, action, onDriftExit);
  addSanCommands(program, action);
  addSimCommands(program, action);
  program
    .command("completion")
    .description("print the script that makes a shell complete scsicfg's commands and options")
    .addArgument(new Argument("<SHELL>", "the shell").choices(["bash", "zsh"] satisfies Shell[]))
    .action(action(() => import("../commands/completion.js"), "completion"));
  for (const command of [program, ...program.commands])
    command.addHelpText("after", ["\nExamples:", ...examplesOf(command)].join("\n  "));
  program.addHelpText(
    "after",
    `\nExit status:\n${EXIT_MEANINGS.map(([status, meaning]) => `  ${status}  ${meaning}`).join("\n")}`,
  );
  return program;
}
