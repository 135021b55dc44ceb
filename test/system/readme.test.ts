import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLONE, FETCHING } from "../support/clone.js";
import { driftedHost } from "../support/drifted.js";
import { overLocalSsh } from "../support/local-ssh.js";
import { ROOT } from "../support/workspace.js";

const readme = readFileSync(`${ROOT}/README.md`, "utf8");
const blocks = (language) =>
  [...readme.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"))].map(([, text]) => text);

test("the README's commands, from a fresh clone", FETCHING, async () => {
  const { space } = await overLocalSsh(driftedHost(), "");
  delete space.env.SCSICFG_TARGET;
  Object.assign(space.env, {
    npm_config_prefix: space.path("global"),
    PATH: `${space.path("global/bin")}:${space.env.PATH}`,
  });
  const [demo, firstSteps, realHost, ...others] = blocks("sh");
  expect(others).toEqual([]);

  const shown = await space.shell(`${CLONE}\ncd source\n${demo}git status --porcelain > ../status`);
  expect(shown).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Plan for sim01[^]*Applied 6 operations[^]*No changes/),
  });
  expect(space.read("status")).toBe("");

  const tried = await space.shell(`cd source\n${firstSteps.replaceAll("~/", `${space.folder}/`)}`);
  expect(tried).toMatchObject({ status: 0, stdout: expect.stringContaining(blocks("text")[0]) });
  expect(tried.stdout).toMatch(/overridden at run time[^]*exit status 2/);
  expect(existsSync(space.path("storage/drift.html"))).toBe(true);

  expect(await space.shell(`cd storage\n${realHost}`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ok +replies[^]*No changes/),
  });
});
