// Installs the package outside the checkout. The git install fetches the build's packages from the npm registry.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CLONE, FETCHING } from "../support/clone.js";
import { ROOT, Workspace } from "../support/workspace.js";

const FIRST_RUN = "scsicfg init site && cd site && scsicfg apply --yes && scsicfg drift";

test.each([
  [
    "npm pack",
    `ln -s '${ROOT}/node_modules' source/ && (cd source && npm pack --pack-destination ..)\nnpm install --global --prefix "$PWD/app" ./scsicfg-*.tgz`,
    "app/bin",
    "app/lib/node_modules/scsicfg",
  ],
  [
    "a git URL",
    `mkdir app && echo '{}' > app/package.json && npm install --prefix app "git+file://$PWD/source"`,
    "app/node_modules/.bin",
    "app/node_modules/scsicfg",
  ],
  [
    "a git URL, globally",
    `npm install --global --prefix "$PWD/app" "git+file://$PWD/source"`,
    "app/bin",
    "app/lib/node_modules/scsicfg",
  ],
])("from %s", FETCHING, async (_name, install, bin, folder) => {
  const space = new Workspace();
  const installed = await space.shell(`${CLONE}\n${install}\nrm -rf source`);
  expect(installed.status, installed.stderr).toBe(0);
  space.env.PATH = `${space.path(bin)}:${space.env.PATH}`;
  expect(await space.shell(FIRST_RUN)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No drift"),
  });
  expect(readdirSync(space.path(folder)).sort()).toEqual([
    "README.md",
    "dist",
    "docs",
    "package.json",
    "schema",
  ]);
});
