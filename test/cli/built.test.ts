// The other tests call the command line in process. This runs each command once from the bundle that users get.
import { expect, test } from "vitest";
import { ScratchFolder } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const space = new ScratchFolder();
const SESSION = [
  ["init", 0, /Wrote scsicfg.yaml/],
  ["validate", 0, /is valid/],
  ["doctor", 0, /ok +connection/],
  ["probe --lun disk6 --yes", 0, /is as the probe found it/],
  ["plan --out plan.json --detailed-exitcode", 2, /6 operations/],
  ["apply --plan plan.json --journal j.jsonl", 0, /Applied 6 operations/],
  ["drift", 0, /No drift/],
  ["snapshot", 0, /^@@scsicfg snapshot 1/],
  ["import", 0, /oradata-01/],
  ["explain disk2 max_q_depth", 0, /built-in/],
  ["show luns", 0, /oradata-01/],
  ["what-if --hba 0/4/1/0", 0, /no LUN would lose I\/O/],
  ["history j.jsonl", 0, /max_q_depth/],
  ["revert j.jsonl --yes", 0, /Applied \d+ operations/],
  ["completion bash", 0, /^complete -F _scsicfg scsicfg$/m],
  ["sim reboot host.sim.json", 0, /rebooted/],
];

test("each command works from the built bundle, and sets the process's exit status", async () => {
  for (const [line, status, output] of SESSION)
    expect(await space.run(...line.split(" ")), line).toMatchObject({
      status,
      stdout: expect.stringMatching(output),
    });
});

test("that leaves out no command", async () => {
  const { stdout } = await new Workspace().run("--help");
  const commands = /^Commands:\n([^]*?)\n\n/m.exec(stdout)[1].match(/(?<=^ {2})(?!help)[\w-]+/gm);
  expect(SESSION.map(([line]) => line.split(" ")[0]).sort()).toEqual(commands.sort());
});
