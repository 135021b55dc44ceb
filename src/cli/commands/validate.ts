import { configFileOf } from "../../config/default-file.js";
import { loadConfig } from "../../config/load.js";
import { applyLimit } from "../../fleet/limit.js";
import { distinct } from "../../model/diagnostics.js";
import { count, visible } from "../../util/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";

export function validate(cli: Cli, options: { file?: string; limit?: string[] }): number {
  const { terminal } = cli;
  const file = configFileOf(cli.fs, options);
  const { fleet, hosts, warnings } = loadConfig(cli.fs, file);
  const picked = applyLimit(hosts, options.limit);
  for (const { summary } of distinct([...warnings, ...picked.flatMap((host) => host.warnings ?? [])]))
    cli.warn(summary);
  terminal.print(
    `${visible(file === "-" ? "The input" : file)} is valid${fleet ? `: ${count(picked.length, "host")}` : ""}.\n`,
  );
  return EXIT.done;
}
