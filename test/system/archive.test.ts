// Builds the archive and installs it as docs/install.md says, outside the checkout.
import { beforeAll, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import archivedNode from "../../scripts/archive/node.json" with { type: "json" };
import { CLONE, CONVERGED, FETCHING, FIRST_RUN } from "../support/clone.js";
import { codeBlocks } from "../support/pages.js";
import { freePort } from "../support/sshd.js";
import { Workspace } from "../support/workspace.js";

const [build, install] = codeBlocks("docs/install.md", "sh");
const space = new Workspace();
const home = space.path("a user's home");
space.env.top = home;

beforeAll(async () => {
  const built = await space.shell(`${CLONE}
mkdir source/examples/fleet/.scsicfg && echo '{}' > source/examples/fleet/.scsicfg/journal
(cd source && umask 077 && ${build.trim()} && test -z "$(git status --porcelain)")
mv source/scsicfg-*.tar.gz* . && rm -rf source`);
  expect(built.status, built.stderr).toBe(0);
  const installed = await space.startProgram("env", [
    "-i",
    `HOME=${home}`,
    "PATH=/usr/bin:/bin",
    "bash",
    "-ec",
    install,
  ]).finished;
  expect(installed).toEqual({
    status: 0,
    stdout: `scsicfg-${manifest.version}-linux-x64.tar.gz: OK\n${manifest.version}\n`,
    stderr: "",
  });
}, FETCHING.timeout);

test.each([
  ["by its own name", '"$top/scsicfg/bin/scsicfg"'],
  ["through a relative link to a link", "./link"],
  ["with a PATH that has nothing", 'PATH=/nowhere "$top/bin/scsicfg"'],
])("it runs under env -i %s", async (name, command) => {
  const ran =
    await space.shell(`mkdir -p '${name}/site' && cd '${name}' && ln -s "$top/bin/scsicfg" link && ln -s ../link site/link
scsicfg() { env -i ${command} "$@"; }
${FIRST_RUN}`);
  expect(ran).toMatchObject({ ...CONVERGED, stderr: "" });
});

test("it runs on its own Node.js, and finds ssh under env -i", async () => {
  await space.shell('"$top/bin/scsicfg" sim create h.json && "$top/bin/scsicfg" sim install h.json programs');
  expect(space.read("programs/scsimgr")).toContain("/scsicfg/node/bin/node");
  expect((await space.shell('"$top/scsicfg/node/bin/node" --version')).stdout).toBe(
    `v${archivedNode.version}\n`,
  );
  const { stderr } = await space.shell(
    `env -i "$top/bin/scsicfg" doctor --target ssh://127.0.0.1:${await freePort()}`,
  );
  expect(stderr).toContain("Connection refused");
});

test("it holds the manual and the licences, which everyone can read, and no journal", async () => {
  const listing = (await space.shell("tar tvzf scsicfg-*.tar.gz")).stdout.trim().split("\n");
  expect(
    listing.filter((line) => !/^(-rw-r--r--|[-d]rwxr-xr-x) 0\/0 /.test(line) || line.includes(".scsicfg")),
  ).toEqual([]);
  expect(listing.map((line) => line.replace(/.*linux-x64\//, ""))).toEqual(
    expect.arrayContaining([
      "node/LICENSE",
      "THIRD-PARTY-NOTICES.txt",
      "share/man/man1/scsicfg.1",
      "share/bash-completion/completions/scsicfg",
      "share/zsh/site-functions/_scsicfg",
      "schema/scsicfg.schema.json",
      "docs/install.md",
      "examples/ci/sudoers",
    ]),
  );
});
