import { accessOf } from "../../api/caller.js";
import type { Renderers } from "../../api/reports.js";
import type { HostSettings, ReportSettings } from "../../api/settings.js";
import type { Outage, OutagePart } from "../../assess/what-if.js";
import { parseName } from "../../config/names.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { whatIfOfFleet } from "../../fleet/what-if.js";
import { Failure } from "../../model/diagnostics.js";
import { whatIfJson } from "../../report/what-if/json.js";
import { whatIfMarkdown } from "../../report/what-if/markdown.js";
import { whatIfText } from "../../report/what-if/text.js";
import { EXIT, exitStatusOf } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { WHAT_IF_FORMATS } from "../program/options.js";
import { showHostErrors } from "../show-errors.js";

interface WhatIfOptions extends HostSettings, ReportSettings<(typeof WHAT_IF_FORMATS)[number]> {
  hba?: string[];
  targetPort?: string[];
  fabric?: string[];
}

function partsOf(kind: OutagePart["kind"], typed: string[] = []): Outage {
  return typed
    .flatMap((list) => list.split(","))
    .map((text) => {
      const [, host, path] = (kind === "hba" && /^(.+):(.*)$/.exec(text.trim())) || [];
      const name = parseName(kind, path ?? text.trim());
      if (typeof name !== "string") throw new Failure({ code: "invalid-option", ...name });
      return { kind, name, host };
    });
}

export async function whatIf(cli: Cli, options: WhatIfOptions): Promise<number> {
  const parts = [
    ...partsOf("fabric", options.fabric),
    ...partsOf("hba", options.hba),
    ...partsOf("target_port", options.targetPort),
  ];
  const access = accessOf(cli, options);
  const inventory = inventoryOfHosts(access);
  const outage = parts.length > 0 ? parts : undefined;
  const report = await whatIfOfFleet(inventory, access, outage, (hosts) =>
    showHostErrors(cli, hosts, inventory.fleet),
  );
  const renderers: Renderers<WhatIfOptions["format"]> = {
    text: (textOptions) => whatIfText(report, textOptions),
    json: () => whatIfJson(report),
    markdown: () => whatIfMarkdown(report),
  };
  cli.terminal.print(renderers[options.format](cli.terminal.textOptions(options)));
  const status = exitStatusOf({ ...report.plan, failOn: ["lun-unreachable"] }, false);
  return status === EXIT.done && report.losses.unknown.length > 0 ? EXIT.error : status;
}
