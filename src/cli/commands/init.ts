import { join } from "node:path";
import schema from "../../../schema/scsicfg.schema.json";
import { writeWhole } from "../../files/write-whole.js";
import { Failure } from "../../model/diagnostics.js";
import { shellWord } from "../../scsimgr/quoting.js";
import { createHost } from "../../sim/create.js";
import { formatSimState } from "../../sim/sim-file.js";
import { visible } from "../../util/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";

const SIM_FILE = "host.sim.json";
const SCHEMA_FILE = "scsicfg.schema.json";

const STARTER = `# yaml-language-server: $schema=./${SCHEMA_FILE}
version: 1

# A simulated host, to try things on. For a real one: ssh://root@db01
target: sim:${SIM_FILE}

# \`saved\` sets the running and the saved value. \`runtime\` lasts until a reboot.
# \`default\` removes a value, so that it is inherited again.
drivers:
  estape:
    saved: { norewind_close_disabled: 1 }

scopes:
  - driver: esdisk # every disk
    saved: { path_fail_secs: 60 }
  - vendor: HP # the disks of one product; scsicfg adds the padding
    product: OPEN-V
    saved: { max_q_depth: 16, load_bal_policy: least_cmd_load }
    reason: The array's ports take deeper queues

luns:
  - match: { device: disk2 } # or wwid, vendor, product, revision, driver, alias
    saved: { max_q_depth: 4 }

aliases: # WWID or device file -> alias. Editors need a WWID in quotes.
  "0x60060e8006d7f9000040d7f900000001": oradata-01

# paths:
#   - match: { hba: 0/4/1/0 } # or path, target_port, lun
#     state: disabled
#     reason: Fabric B firmware update

# ports:
#   - match: { target_port: "0x50060e8006d7f900" }
#     saved: { tport_max_qdepth: 256, tport_qdepth_enable: true }

# With true, saved values and scopes that this file does not name are removed.
prune: false
`;

export function init(cli: Cli, folder: string): number {
  const files = new Map([
    [SCHEMA_FILE, `${JSON.stringify(schema, null, 2)}\n`],
    [SIM_FILE, formatSimState(createHost({ nodeName: "sim01", disks: 8, pathsPerDisk: 4 }))],
    ["scsicfg.yaml", STARTER],
  ]);
  const taken = ["scsicfg.yaml", "scsicfg.yml", SIM_FILE]
    .map((name) => join(folder, name))
    .find((file) => cli.fs.exists(file));
  if (taken !== undefined)
    throw new Failure({
      code: "invalid-option",
      summary: `${taken} exists already; nothing was written`,
      hint: "Name another folder: scsicfg init DIR.",
    });
  for (const [name, text] of files) writeWhole(cli.fs, join(folder, name), text);

  const enter = folder === "." ? "" : `cd ${shellWord(folder)} && `;
  cli.terminal.print(
    `Wrote scsicfg.yaml, its schema for editors, and the simulated host ${SIM_FILE}.\nNext: ${visible(enter)}scsicfg plan\n`,
  );
  return EXIT.done;
}
