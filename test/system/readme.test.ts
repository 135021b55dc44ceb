import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { CLONE, FETCHING } from "../support/clone.js";
import { driftedHost } from "../support/drifted.js";
import { overLocalSsh } from "../support/local-ssh.js";
import { codeBlocks } from "../support/pages.js";
import { useNpm } from "../support/releases.js";

test.each([10, 12])("the README's commands, from a fresh clone, under npm %i", FETCHING, async (major) => {
  const { space } = await overLocalSsh(driftedHost(), "");
  delete space.env.SCSICFG_TARGET;
  await useNpm(space, major);
  const [demo, install, firstSteps, realHost, ...others] = codeBlocks("README.md", "sh");
  expect(others).toEqual([]);

  const shown = await space.shell(`${CLONE}\ncd source\n${demo}`);
  expect(shown).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Plan for sim01[^]*Applied 6 operations[^]*No changes/),
  });

  const tried = await space.shell(`cd source\n${install}${firstSteps.replaceAll("~/", `${space.folder}/`)}`);
  expect(tried).toMatchObject({ status: 0, stdout: expect.stringContaining("Plan for sim01: 6 operations") });
  expect(tried.stdout).toMatch(/overridden at run time[^]*exit status 2/);
  expect(existsSync(space.path("storage/drift.html"))).toBe(true);
  // npm 12's warning would tell the user to allow scripts that the install does not need.
  expect(shown.stderr + tried.stderr).not.toContain("install-scripts");
  expect(await space.shell("git -C source status --porcelain && rm -rf source")).toMatchObject({
    status: 0,
    stdout: "",
  });

  expect(await space.shell(`cd storage\n${realHost.replace(/ probe /, "$&--yes ")}`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ok +replies[^]*What can be trusted[^]*No changes/),
  });
});
