import { loadConfig } from "../../config/load.js";
import { count, visible } from "../../model/text.js";
import { configFileOf } from "../config-file.js";
import { EXIT } from "../exit-status.js";
import { print } from "../terminal.js";

export function validate(options: { file?: string }): number {
  const file = configFileOf(options);
  const { fleet, hosts } = loadConfig(file);
  print(
    `${visible(file === "-" ? "The input" : file)} is valid${fleet ? `: ${count(hosts.length, "host")}` : ""}.\n`,
  );
  return EXIT.done;
}
