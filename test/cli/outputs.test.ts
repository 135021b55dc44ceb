// What the commands write for other programs and other people.
import { expect, test } from "vitest";
import { including } from "../support/expect.js";
import { disk, hostWithDeadDisk, sampleHost, tune, withPaths } from "../support/in-memory.js";
import { COMMAND } from "../support/scratch-folder.js";
import { fileAndHost } from "../support/workspace.js";

test.each([
  [hostWithDeadDisk(1), "CRITICAL", 2],
  [sampleHost(), "UNKNOWN", 3],
])("with a report that cannot be written, Nagios gets one line (%#)", async (state, word, status) => {
  const finished = await fileAndHost("", state).run(
    "drift",
    "--format",
    "nagios",
    "--report",
    "json=host.json/r",
  );
  expect(finished).toEqual({
    status,
    stdout: expect.stringMatching(`^SCSICFG ${word} - .*\n$`),
    stderr: expect.stringContaining("host.json/r"),
  });
});

test("a report keeps its mode under a stricter umask, and standard output is appended to", async () => {
  const space = fileAndHost("", sampleHost());
  const { stdout } =
    await space.shell(`echo old > r.prom; chmod 644 r.prom; echo earlier > log; echo earlier > other; umask 027
  '${process.execPath}' '${COMMAND}' drift --report prometheus=r.prom --report prometheus=/dev/stdout --report nagios=/dev/fd/3 >> log 3>> other
  ls -l r.prom`);
  expect(stdout).toMatch(/^-rw-r--r--/);
  expect(space.read("log")).toMatch(/^earlier\nNo drift[^]*scsicfg_host_up/);
  expect(space.read("other")).toMatch(/^earlier\nSCSICFG OK/);
});

test.each(["a;=2+2;", 'a; "@SUM(1)', "=1;-2+3"])(
  "no part of the alias %s is a formula, whatever the separator",
  async (alias) => {
    const state = sampleHost();
    state.luns[1].values.running.alias = alias;
    const { stdout } = await fileAndHost("", state).run("show", "luns", "--format", "csv");
    expect(stdout).toContain(alias.slice(-3));
    expect(stdout.split(/[;,\n]/).filter((cell) => /^[\s"]*[=+@-]/.test(cell))).toEqual([]);
  },
);

test("a folder with plain snapshots takes no redacted one, and one with redacted ones does", async () => {
  const space = fileAndHost("", sampleHost());
  expect(
    (await space.type("scsicfg snapshot --redact --out out/ && scsicfg snapshot --redact --out out/")).status,
  ).toBe(0);
  await space.run("snapshot", "--out", "shared/old/db01.snapshot.gz");
  expect(await space.run("snapshot", "--redact", "--out", "shared/")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("db01.snapshot.gz"),
  });
  expect(space.fs.list("shared")).toEqual(["old"]);
});

test.each(["10.20.30.40", "192.168.7.15", "fe80::1234:5678:9abc"])(
  "redaction replaces or flags the unknown value %s",
  async (address) => {
    const state = sampleHost();
    state.global.facts = { portal_address: address };
    const { stdout, stderr } = await fileAndHost("", state).run("snapshot", "--redact");
    expect([stdout.includes(address), stderr]).toEqual([false, expect.stringContaining("cannot vouch")]);
  },
);

test("an include in a submodule counts as modified when it is edited, or is at another commit", async () => {
  const space = fileAndHost("include: base/base.yaml", sampleHost());
  const git = "git -c user.name=t -c user.email=t@example.com -c protocol.file.allow=always";
  const modifiedAfter = async (script) => {
    expect((await space.shell(`set -e; ${script}`)).status).toBe(0);
    return JSON.parse((await space.run("plan", "--format", "json")).stdout).audit.modified;
  };
  const setUp = `mkdir lib; cd lib; git init -q; echo 'prune: false' > base.yaml; git add .; ${git} commit -qm a; cd ..
  git init -q; ${git} submodule -q add ./lib base; git add scsicfg.yaml; ${git} commit -qm a`;
  expect(await modifiedAfter(setUp)).toBe(false);
  expect(await modifiedAfter("echo x > base/unrelated")).toBe(false);
  expect(await modifiedAfter("echo '# edited' >> base/base.yaml")).toBe(true);
  expect(await modifiedAfter(`${git} -C base commit -qam b`)).toBe(true);
});

test.each(["alias", "esd_secs"])("an import is in sync where %s is saved and none runs", async (name) => {
  const state = tune(sampleHost(), `save_attr -D ${disk(1)} -a ${name}=45`);
  state.luns[1].values.running[name] = "";
  const space = fileAndHost("", state);
  const { stdout, stderr } = await space.run("import");
  space.write("scsicfg.yaml", stdout);
  expect([stderr, (await space.run("plan", "--detailed-exitcode")).status]).toEqual([
    expect.stringContaining(`saved ${name} "45"`),
    0,
  ]);
});

test("a twin hides only the locks that its host hides", async () => {
  const state = withPaths(sampleHost(), 10, [0], { condition: "failed" });
  Object.assign(state.luns[9], { open: true, hidesLock: true });
  state.luns[10].open = true;
  const space = fileAndHost("", state);
  await space.type("scsicfg sim create twin.json --from sim:host.json");
  const findingsOf = async (file) => (await space.json("drift", "--target", `sim:${file}`)).hosts[0].findings;
  expect(await findingsOf("twin.json")).toEqual(await findingsOf("host.json"));
  expect(await findingsOf("twin.json")).toEqual(including({ code: "lun-unreachable" }));
});
