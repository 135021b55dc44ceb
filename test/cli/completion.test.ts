import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";

// test/system/completion.test.ts tries the scripts in real shells.

test.each(["bash", "zsh"])("the %s completion has every flag that apply's help lists", async (shell) => {
  const space = new Workspace();
  const flags = (await space.run("apply", "--help")).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  const { status, stdout } = await space.run("completion", shell);
  expect([status, flags.length > 10, flags.filter((flag) => !stdout.includes(flag))]).toEqual([0, true, []]);
});
