import { parseName } from "../../config/names.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { whatIfOfFleet } from "../../fleet/what-if.js";
import { Failure } from "../../model/diagnostics.js";
import { whatIfJson, whatIfText } from "../../report/what-if/text.js";
import { EXIT, exitStatusOf } from "../exit-status.js";
import { accessOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import type { HostOptions, ReportOptions } from "../program/options.js";
import { showHostErrors } from "../show-errors.js";

interface WhatIfOptions extends HostOptions, ReportOptions<"text" | "json"> {
  hba?: string[];
  targetPort?: string[];
}

function namesOf(kind: "hba" | "target_port", typed: string[] = []): string[] {
  return typed
    .flatMap((list) => list.split(","))
    .map((text) => {
      const name = parseName(kind, text.trim());
      if (typeof name !== "string") throw new Failure({ code: "invalid-option", ...name });
      return name;
    });
}

export async function whatIf(cli: Cli, options: WhatIfOptions): Promise<number> {
  const { terminal } = cli;
  const [hbas, ports] = [namesOf("hba", options.hba), namesOf("target_port", options.targetPort)];
  const access = accessOf(cli, options);
  const inventory = inventoryOfHosts(access);
  const outage = hbas.length + ports.length > 0 ? { hbas, ports } : undefined;
  const report = await whatIfOfFleet(inventory, access, outage, (hosts) =>
    showHostErrors(cli, hosts, inventory.fleet),
  );
  const { format, verbose = false } = options;
  terminal.print(
    format === "json"
      ? whatIfJson(report)
      : whatIfText(report, { style: terminal.styleOf("stdout"), verbose }),
  );
  const status = exitStatusOf({ ...report.plan, failOn: ["lun-unreachable"] }, false);
  return status === EXIT.done && report.losses.unknown.length > 0 ? EXIT.error : status;
}
