// The options that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  findingCodes,
  InvalidValue,
  PARSERS,
  repeated,
  reportFiles,
  RISK_NAMES,
} from "../../api/option-values.js";
import { DEFAULTS } from "../../api/settings.js";
import { FINDING_CODES } from "../../model/finding-codes.js";

export const WHAT_IF_FORMATS = ["text", "json", "markdown"] as const;
export const TABLE_FORMATS = ["text", "csv", "json"] as const;

export interface TextOrJson {
  format: "text" | "json";
  verbose?: boolean;
}

/** Lets commander name the option in a parser's complaint. */
export function parsing<Value>(parse: (text: string, earlier?: Value) => Value): typeof parse {
  return (text, earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      throw error instanceof InvalidValue ? new InvalidArgumentError(error.message) : error;
    }
  };
}

/** Its choices are for the help and for completion. `parse` is what checks a value. */
function listOption<Value>(
  flags: string,
  description: string,
  choices: readonly string[],
  parse: (text: string, earlier?: Value) => Value,
): Option {
  return new Option(flags, description).choices(choices).argParser(parsing(parse));
}

export function withFile(command: Command): Command {
  return command.option(
    "-f, --file <FILE>",
    "the YAML file, or - for standard input (default: scsicfg.yaml)",
  );
}

export function withLimit(command: Command): Command {
  return command.option(
    "-l, --limit <PATTERNS>",
    "only these hosts or groups, as in 'oracle,web*,!db01'; ! excludes",
    repeated,
  );
}

export function withHosts(command: Command): Command {
  return withLimit(command)
    .option(
      "-t, --target <TARGET>",
      "the host: ssh://[user@]host[:port], sim:FILE or, only for reading, snapshot:FILE or snapshot:FOLDER",
    )
    .option("--sudo", "run scsimgr, ioscan and the programs that need root with `sudo -n`")
    .option(
      "--parallel <N>",
      "how many hosts are read at a time",
      parsing(PARSERS.parallel),
      DEFAULTS.parallel,
    )
    .addOption(timeoutOption());
}

export function withMaxAge(command: Command): Command {
  return command.option(
    "--max-age <AGE>",
    "refuse a snapshot that is older than this, such as 90m, 36h or 2d",
    parsing(PARSERS.maxAge),
  );
}

export function withIdentifiers(command: Command): Command {
  return command.option(
    "--identifiers",
    "also read every disk's device identifier, which takes one more command for each disk",
  );
}

export function withFailOn(command: Command, effect: string, codes = FINDING_CODES): Command {
  return command.addOption(
    listOption("--fail-on <CODES>", `${effect}; separate them with commas`, codes, findingCodes(codes)),
  );
}

export function timeoutOption(condition = ""): Option {
  return new Option(
    "--timeout <SECONDS>",
    `${condition}give up on a command that prints nothing for this long`,
  )
    .argParser(parsing(PARSERS.timeout))
    .default(DEFAULTS.timeout);
}

export function withAllow(command: Command): Command {
  return command.addOption(
    listOption(
      "--allow <RISKS>",
      "accept these risks for the LUNs that the plan names; separate them with commas",
      RISK_NAMES,
      PARSERS.allow,
    ),
  );
}

export function withMessage(command: Command): Command {
  return command.option(
    "-m, --message <TEXT>",
    "the reason for the change, kept in the saved plan or the journal",
  );
}

export function formatOption(formats: readonly string[] = ["text", "json"]): Option {
  return new Option("--format <FORMAT>", "the format of standard output").choices(formats).default("text");
}

export function withFormat(command: Command, formats?: readonly string[]): Command {
  return command
    .addOption(formatOption(formats))
    .option("-v, --verbose", "show every detail, and shorten no list");
}

export function withReports(command: Command, formats: readonly string[]): Command {
  return withFormat(command, formats).addOption(
    listOption(
      "--report <FORMAT=FILE>",
      "also write a report in this format to this file; may be repeated",
      formats,
      reportFiles(formats),
    ),
  );
}

/** For a command that writes under the lock. */
export function withWrites(command: Command): Command {
  command
    .option("-y, --yes", "do not ask for confirmation; a risky step still needs --allow")
    .option("--journal <FILE>", "where to record each step (default: a new file under .scsicfg/)")
    .option(
      "--lock-timeout <SECONDS>",
      "how long to wait for another apply on the host",
      parsing(PARSERS.lockTimeout),
      DEFAULTS.lockTimeout,
    )
    .option(
      "--disable-timeout <SECONDS>",
      "the same as --timeout, for a disable, which can take minutes",
      parsing(PARSERS.disableTimeout),
      DEFAULTS.disableTimeout,
    );
  return withFormat(command);
}

export function withChanges(command: Command): Command {
  return withMessage(withAllow(withWrites(command)))
    .option("--rollback", "if a step fails, undo the steps that were made on that host")
    .addOption(
      new Option("--batch <N|N%>", "how many hosts are changed at a time, once the first has succeeded")
        .argParser(parsing(PARSERS.batch))
        .default(DEFAULTS.batch, String(DEFAULTS.batch.size)),
    )
    .option(
      "--max-failures <N>",
      "start no new host once more than this many have failed",
      parsing(PARSERS.maxFailures),
      DEFAULTS.maxFailures,
    );
}
