import type { HostSettings } from "../../api/settings.js";
import { warningFields } from "../../assess/host-fields.js";
import { configFileOf } from "../../config/default-file.js";
import { loadConfig } from "../../config/load.js";
import { FileSystem } from "../../files/file-system.js";
import { STANDARD_INPUT } from "../../files/read-text.js";
import { applyLimit } from "../../fleet/limit.js";
import { distinct, Failure, type Problem, type Warning } from "../../model/diagnostics.js";
import { versionedJson, withPositions } from "../../report/shared/json.js";
import { count, visible } from "../../util/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";
import { showProblems } from "../show-errors.js";

interface Verdict {
  fleet?: boolean;
  /** The chosen ones of a fleet. */
  hosts: string[];
  errors: Problem[];
  warnings: Warning[];
}

function check(fs: FileSystem, file: string, limit: string[] | undefined): Verdict {
  try {
    const { fleet, hosts, warnings } = loadConfig(fs, file);
    const picked = applyLimit(hosts, limit);
    return {
      fleet,
      hosts: picked.flatMap(({ name }) => name ?? []),
      errors: [],
      warnings: distinct([...warnings, ...picked.flatMap((host) => host.warnings ?? [])]),
    };
  } catch (error) {
    if (!(error instanceof Failure) || error.problems[0]?.code === "invalid-option") throw error;
    return { hosts: [], errors: error.problems, warnings: [] };
  }
}

export function validate(cli: Cli, options: Pick<HostSettings, "file" | "limit"> & TextOrJson): number {
  const { terminal } = cli;
  const file = configFileOf(cli.fs, options);
  const { fleet, hosts, errors, warnings } = check(cli.fs, file, options.limit);
  const valid = errors.length === 0;
  for (const { summary } of warnings) cli.warn(summary);
  showProblems(cli, errors);
  if (options.format === "json")
    terminal.print(
      versionedJson({
        file,
        valid,
        fleet,
        hosts: hosts.map((name) => ({ name })),
        errors: withPositions(errors),
        ...warningFields(warnings),
      }),
    );
  else if (valid)
    terminal.print(
      `${visible(file === STANDARD_INPUT ? "The input" : file)} is valid${fleet ? `: ${count(hosts.length, "host")}` : ""}.\n`,
    );
  return valid ? EXIT.done : EXIT.error;
}
