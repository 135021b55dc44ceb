// Installs the package outside the checkout. readme.test.ts has the README's own install.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CLONE, FETCHING } from "../support/clone.js";
import { useNode, useNpm } from "../support/releases.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const FIRST_RUN = "scsicfg init site && cd site && scsicfg apply --yes && scsicfg drift";
const NO_DRIFT = { status: 0, stdout: expect.stringContaining("No drift") };
const CONTENTS = ["README.md", "dist", "docs", "examples", "package.json", "schema"];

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
  expect(ran).toMatchObject(NO_DRIFT);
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
  expect(ran).toMatchObject(NO_DRIFT);
  expect(readdirSync(space.path(folder)).sort()).toEqual(CONTENTS);
});

// The oldest that is supported, and one so near to the builder that V8 takes it for the same.
test.each(["20.19.0", process.version === "v20.20.0" ? "20.20.2" : "20.20.0"])(
  "the command runs under Node.js %s, which did not build it",
  FETCHING,
  async (version) => {
    const space = new Workspace();
    await useNode(space, version);
    const ran = await space.shell(`cp -R '${ROOT}/dist' .
    scsicfg() { node '${space.path("dist/scsicfg.cjs")}' "$@"; }
    scsicfg --version && ${FIRST_RUN}`);
    expect(ran).toMatchObject(NO_DRIFT);
  },
);
