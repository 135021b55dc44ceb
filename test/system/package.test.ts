// Installs the package outside the checkout. readme.test.ts has the README's own install.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CLONE, CONVERGED, FETCHING, FIRST_RUN } from "../support/clone.js";
import { visibleState } from "../support/in-memory.js";
import { useNode, useNpm } from "../support/releases.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const CONTENTS = ["CONTRIBUTING.md", "README.md", "dist", "docs", "examples", "package.json", "schema"];

const shared = new Workspace();
const filesIn = (folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();

// A clone in which nothing is installed yet, and in which someone has applied the fleet example.
beforeAll(async () => {
  await useNpm(shared, 12);
  const packed = await shared.shell(`${CLONE}
  mkdir source/examples/fleet/.scsicfg && echo '{}' > source/examples/fleet/.scsicfg/journal
  (cd source && npm pack --pack-destination ..)
  tar xzf scsicfg-*.tgz`);
  expect(packed.status, packed.stderr).toBe(0);
}, FETCHING.timeout);

test("the package has the examples, and no journal of theirs", () => {
  expect(readdirSync(shared.path("package")).sort()).toEqual(CONTENTS);
  expect(filesIn(shared.path("package/examples"))).toEqual(
    filesIn(`${ROOT}/examples`).filter((name) => !name.includes(".scsicfg")),
  );
});

test("the package has each picture and file that its pages link to", () => {
  const pages = filesIn(shared.path("package")).filter((name) => name.endsWith(".md"));
  const linked = pages.flatMap((page) =>
    [...shared.read(`package/${page}`).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(linked).toContain("docs/drift-report.png");
  expect(linked.filter((name) => !existsSync(shared.path(`package/${name}`)))).toEqual([]);
});

test("the notices give each bundled library's version", () => {
  const { packages } = JSON.parse(shared.read("source/package-lock.json"));
  const headings = [...shared.read("package/dist/THIRD-PARTY-NOTICES.txt").matchAll(/^===== (\S+)(.*)/gm)];
  expect(headings.map(([, name]) => name)).toEqual(expect.arrayContaining(["ajv", "commander", "yaml"]));
  for (const [, name, version] of headings)
    expect(version, name).toBe(` ${packages[`node_modules/${name}`].version}`);
});

test.each([10, 12])("a repository pins it as docs/ci.md says, under npm %i", FETCHING, async (major) => {
  const [pin] = /(?<=`)npm install [^`]+/.exec(readFileSync(`${ROOT}/docs/ci.md`, "utf8"));
  const space = new Workspace({ "repository/package.json": "{}", "repository/.gitignore": "node_modules\n" });
  await useNpm(space, major);
  // The second pin is of a later commit whose version is the same.
  const ran = await space.shell(`cp -R '${shared.path("package")}' . && cd repository
  mkdir vendor && cp '${shared.folder}'/scsicfg-*.tgz vendor && ${pin}
  echo later > ../package/docs/later.md && tar czf vendor/scsicfg-*.tgz -C .. package && ${pin}
  git init -q && git add -A && git checkout-index --all --prefix=../runner/
  cd ../runner && rm -rf ../repository
  npm ci --cache ../empty-cache
  PATH=$PWD/node_modules/.bin:$PATH
  ${FIRST_RUN}`);
  expect(ran).toMatchObject(CONVERGED);
  expect(space.read("runner/node_modules/scsicfg/docs/later.md")).toBe("later\n");
});

test.each([
  [10, "--global", "global/lib/node_modules/scsicfg"],
  [11, "--global", "global/lib/node_modules/scsicfg"],
  [10, "--save", "node_modules/scsicfg"],
  [11, "--save", "node_modules/scsicfg"],
])("from a git URL, under npm %i with %s", FETCHING, async (major, flag, folder) => {
  const space = new Workspace({ "package.json": "{}" });
  await useNpm(space, major);
  const ran = await space.shell(`npm install ${flag} 'git+file://${shared.path("source")}'
  PATH=$PWD/node_modules/.bin:$PATH
  ${FIRST_RUN}`);
  expect(ran).toMatchObject(CONVERGED);
  expect(readdirSync(space.path(folder)).sort()).toEqual(CONTENTS);
});

/** A folder outside the checkout in which the package is installed. */
async function installed(nodeMajor) {
  const space = new Workspace({ "package.json": '{ "type": "module" }' });
  const added = await space.shell(
    `npm install --ignore-scripts --offline --no-audit '${shared.folder}'/scsicfg-*.tgz`,
  );
  expect(added.status, added.stderr).toBe(0);
  await useNode(space, nodeMajor);
  space.env.PATH = `${space.path("node_modules/.bin")}:${space.env.PATH}`;
  return space;
}

test.each([20, 22, 24])("the command and the library run under Node.js %i", FETCHING, async (major) => {
  const space = await installed(major);
  expect(await space.shell(FIRST_RUN)).toMatchObject({ ...CONVERGED, stderr: "" });
  space.write(
    "drift.cjs",
    'require("scsicfg").drift({ cwd: "site" }).then(({ hosts }) => console.log(hosts[0].status));',
  );
  expect(await space.shell("node drift.cjs")).toEqual({ status: 0, stdout: "in-sync\n", stderr: "" });
});

describe("the library's example", () => {
  const TSC = `node '${ROOT}/node_modules/typescript/bin/tsc' --strict --exactOptionalPropertyTypes --module nodenext --target es2022`;
  let space;

  beforeAll(async () => {
    space = await installed(24);
    await space.shell("cp node_modules/scsicfg/examples/library/rehearse.ts .");
  }, FETCHING.timeout);

  test("compiles strictly, and plans, applies and reverts on two hosts at once", async () => {
    const [setUp, rehearse] = space.read("rehearse.ts").match(/(?<=^\/\/ {3}).*/gm);
    expect(
      await space.shell(
        `${TSC} --types node --typeRoots '${ROOT}/node_modules/@types' rehearse.ts && ${setUp}`,
      ),
    ).toMatchObject({ status: 0 });
    const hosts = () => ["host", "twin"].map((name) => visibleState(space.host(`lab/${name}.sim.json`)));
    const before = hosts();
    for (const line of [rehearse, rehearse.replace(".ts", ".js")]) {
      const { status, stdout, stderr } = await space.shell(line);
      expect([status, stderr, stdout.match(/applied \(No drift.*undone/g)?.length]).toEqual([0, "", 2]);
      expect(stdout).toMatch(/^sim01: scsimgr[^]*^twin: scsimgr[^]*^sim01: scsimgr/m);
      expect(hosts()).toEqual(before);
    }
  });

  test("the declarations need no other package, and refuse a wrong call", async () => {
    space.write(
      "wrong.ts",
      'import { apply, plan } from "scsicfg";\nawait apply({ plan: await plan(), allow: ["all"] });\nawait apply({});\n',
    );
    const { stdout } = await space.shell(`${TSC} --noEmit wrong.ts`);
    expect(stdout.match(/^\S+(?=,\d+\): error)/gm)).toEqual(["wrong.ts(2", "wrong.ts(3"]);
  });
});
