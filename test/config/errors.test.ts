import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { desiredOf, desiredOfFile, problemsFrom } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const scope = (values) => `scopes:\n  - driver: esdisk\n    saved:\n      ${values}`;
const device = (name) => `luns: [{ match: { device: ${name} } }]`;
const words = ({ summary, hint }) => `${summary} | ${hint}`;

test.each([
  [scope("lua_enabled: true"), /Unknown attribute lua_enabled \| Did you mean alua_enabled/],
  [scope("path_fail_secss: 1"), /Did you mean path_fail_secs\?/],
  [scope("nothing_alike_at_all: 1"), /unchecked/],
  [scope("load_bal_policy: wt_round_robin"), /not "wt_round_robin" \| Did you mean weighted_rr/],
  [scope("max_q_depth: 0"), /a whole number from 1 to 4294967295, not 0/],
  [scope("max_q_depth: 4294967296"), /a whole number from 1/],
  [scope("max_q_depth: 1.5"), /a whole number/],
  [scope("max_q_depth:"), /not nothing/],
  [scope("alua_enabled: maybe"), /true or false/],
  [scope("wwid: 1"), /read-only/],
  [scope("max_q_depth=16"), /scsimgr's style.*`max_q_depth: 16`/],
  [scope("esd_secs: 1\n      max_q_depth=16"), /scsimgr's style.*`max_q_depth: 16`/],
  [scope("{ max_q_depth=16 }"), /scsimgr's style/],
  [scope("- max_q_depth=16"), /scsimgr's style/],
  [scope("max_q_depth:16"), /blank after the colon/],
  [scope("esd_secs: 1\n      esd_secs: 2"), /Duplicate key esd_secs: it is on line 5 too/],
  [scope("unchecked: { 'a b': 1 }"), /not the name of an attribute/],
  ["global: { saved: { max_q_depth: 16 } }", /cannot be set at this level \| It belongs on the esdisk scope/],
  ["global: { max_lunid: 16 }", /under `saved` or `runtime`/],
  ["global: { runtime: { max_lunid: default } }", /only save_attr can reset/],
  ["global:\n\tsaved: {}", /blanks, not tabs/],
  ["scopes: [{ vendor: “HP” }]", /curly quotes \| Retype/],
  ["scopes: [{ name: “/escsi/esdisk” }]", /curly quotes/],
  ['scopes: [{ name: "/escsi/esdisk/0x0/HP\u00a0\u00a0 " }]', /no-break space \| Retype/],
  [scope("max_q_depth\u00a0: 1"), /no-break space/],
  ["scopes: [{ vendor: HEWLETT-PACKARD }]", /has 15 characters, and a vendor has at most 8/],
  ["scopes: [{ product: OPEN-V }]", /needs a vendor/],
  ["scopes: [{ saved: { esd_secs: 1 } }]", /does not say which scope/],
  ['scopes: [{ vendor: HP }, { name: "/escsi/esdisk/0x0/HP " }]', /in this list twice/],
  ["scopes: [{ driver: esdisk, state: absent }]", /built in/],
  ["scopes: [{ vendor: HP, state: absent, saved: { esd_secs: 1 } }]", /cannot have values/],
  ["scopes: [{ driver: estape, saved: { esd_secs: 1 } }]", /not known for the driver estape/],
  ["scopes: [{ driver: esdsk }]", /Did you mean esdisk/],
  ["hosts: { db01: sim:db01.json }", /{ target: "sim:db01.json" }/],
  ["luns: [{ match: disk1 }]", /{ device: disk1 }/],
  [device('"disk1, disk2"'), /Write a list/],
  ["aliases: { oradata: disk1 }", /`disk1: oradata`/],
  ["scope: []", /Did you mean scopes/],
  [device("/dev/rdsk/c4t0d1"), /legacy device file.*ioscan -m dsf \/dev\/rdsk\/c4t0d1/],
  [device("disk3_p2"), /partition/],
  ["luns: [{ match: { wwid: 0x123 } }]", /16 or 32 hex digits/],
  ["luns: [{ match: {}, state: disabled }]", /would match everything/],
  ["paths: [{ match: { hba: }, state: disabled }]", /hba must be text, not nothing/],
  ["paths: [{ match: { hba: 0/4/1/0 }, state: disable }]", /Did you mean disabled/],
  ["paths: [{ match: { hba: 0/4/1/0 } }]", /lacks `state`/],
  ['aliases: { disk1: "a\\nb" }', /alias holds a line break/],
  ["aliases: { disk1: größe }", /outside printable ASCII \(U\+00F6\)/],
  ['aliases: { disk1: "a " }', /starts or ends with a blank/],
  ["aliases: { disk1: a, /dev/disk/disk1: b }", /two aliases/],
  ["aliases: { disk1: a, disk2: a }", /on two LUNs/],
  ["target: ssh://-oProxyCommand=x", /not a target/],
  ["target: db01", /Did you mean ssh:\/\/db01/],
  [
    "hosts: { db01: { target: ssh://a, groups: [orcale] } }\ngroups: { oracle: }",
    /no group orcale \| Did you mean oracle/,
  ],
  ["hosts: { db01: }", /has no target/],
  ["hosts: { a: { target: ssh://x }, b: { target: ssh://x } }", /a and b are the same host/],
  ["hosts: { ../a: { target: ssh://x } }", /not a name for a host/],
  ["include: [missing.yaml]", /no such file.*relative to the file/],
  ["aliases: !include a.yaml", /tag !include/],
  ["global: *nowhere", /&nowhere is not defined/],
  ["x-a: &a [*a]", /&a is not defined/],
  ["---\nversion: 1", /more than one YAML document/],
])("%j", async (yaml, message) => {
  const problems = await problemsFrom(() => desiredOf(yaml));
  expect(words(problems[0])).toMatch(message);
  expect(problems[0].source.line).toBeGreaterThan(1);
});

test.each([
  ["", /empty/],
  ["# nothing\n---\n", /only comments/],
  ["scopes: []", /lacks its `version`/],
  ["version: 2\nfuture: true", /newer than this scsicfg.*Upgrade/],
  ["version: 1\nscopes:\n\t- driver: esdisk\n    saved: {}", /blanks, not tabs/],
  ["- version: 1", /must be a mapping/],
])("the whole file %j", async (content, message) => {
  expect((await problemsFrom(() => desiredOfFile(content))).map(words)).toEqual([
    expect.stringMatching(message),
  ]);
});

test("an include cycle names its files", async () => {
  const space = new Workspace({
    "a.yaml": "version: 1\ninclude: [sub/b.yaml]",
    "sub/b.yaml": "include: [../a.yaml]",
  });
  const [problem] = await problemsFrom(() => loadConfig(space.fs, "a.yaml"));
  expect(problem.summary).toMatch(/cycle: .*a\.yaml -> .*b\.yaml -> .*a\.yaml/);
});

const BROKEN =
  "version: 1\nluns:\n  - { mach: {} }\n  - match: { device: c0t0d0 }\n    saved: { esd_sec: 1 }\n";

test("all errors come at once, each with its place, line and hint", async () => {
  const { status, stdout, stderr } = await new Workspace({ "scsicfg.yaml": BROKEN }).run("validate");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr.match(/^scsicfg.yaml:\d+:\d+/gm)).toEqual(
    ["3:5", "3:7", "4:22", "5:14"].map((place) => `scsicfg.yaml:${place}`),
  );
  expect(stderr).toContain(`scsicfg.yaml:5:14: error: Unknown attribute esd_sec
  5 |     saved: { esd_sec: 1 }
    |              ^
  hint: Did you mean esd_secs?
`);
});

test("inside GitHub Actions they also come as annotations", async () => {
  const space = new Workspace({ "site/a,b.yaml": BROKEN });
  Object.assign(space.env, { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: space.folder });
  const { stderr } = await space.withCommandOnPath().shell("cd site; scsicfg validate -f a,b.yaml");
  expect(stderr).toContain(
    "\n::error file=site/a%2Cb.yaml,line=5,col=14::Unknown attribute esd_sec%0ADid you mean esd_secs?\n",
  );
});
