// On a pseudo-terminal, which util-linux's `script` provides.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { sampleHost, tune } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const FILE = "version: 1\ntarget: sim:host.json\naliases: { disk1: new }";
const prepared = () => new Workspace({ "scsicfg.yaml": FILE }).saveHost(sampleHost()).withCommandOnPath();

async function onTerminal(space, line, answer = () => "") {
  const child = spawn("script", ["-qec", line, "/dev/null"], {
    cwd: space.folder,
    env: { ...space.env, TERM: "xterm" },
  });
  let screen = "";
  let asked = false;
  child.stdout.on("data", (chunk) => {
    screen += chunk;
    if (!asked && screen.includes("Type yes")) asked = child.stdin.write(answer());
  });
  const [status] = await once(child, "close");
  return { status, screen };
}

test("colour, unless NO_COLOR is set", async () => {
  expect((await onTerminal(prepared(), "scsicfg plan")).screen).toContain("\x1b[1mPlan for");
  expect((await onTerminal(prepared(), "NO_COLOR=1 scsicfg plan")).screen).not.toContain("\x1b");
});

test.each([
  ["yes\n", 0, { alias: "new" }],
  ["no\n", 1, {}],
  ["\n", 1, {}],
  ["\x03", 1, {}],
  ["\x04", 1, {}],
])("the answer %j", async (answer, status, saved) => {
  const space = prepared();
  expect((await onTerminal(space, "exec scsicfg apply", () => answer)).status).toBe(status);
  expect(space.host().luns[1].values.saved).toEqual(saved);
});

test("the host is checked again after the answer", async () => {
  const space = prepared();
  const changed = tune(sampleHost(), "save_attr -D /dev/rdisk/disk1 -a alias=theirs");
  expect(await onTerminal(space, "scsicfg apply", () => space.saveHost(changed) && "yes\n")).toMatchObject({
    status: 1,
    screen: expect.stringContaining("stale"),
  });
  expect(space.host()).toEqual(changed);
});

test("a progress bar while a slow host is read", async () => {
  const { screen } = await onTerminal(
    prepared(),
    "SCSICFG_SSH_COMMAND='sleep 1; :' scsicfg plan --target ssh://slow",
  );
  expect(screen).toMatch(/Reading hosts \[-+\] 0\/1/);
});
