// sudo is a stand-in throughout.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diagnose } from "../../src/scsimgr/diagnose.js";
import { reads } from "../../src/scsimgr/reads.js";
import { globMatcher } from "../../src/util/glob.js";
import { failsWithCode } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { overLocalSsh } from "../support/local-ssh.js";
import { ROOT } from "../support/scratch-folder.js";

const FILE = "version: 1\nsudo: true\naliases: { disk1: ora }\n";
/** Its secure_path has neither scsimgr nor ioscan. */
const SUDO = `#!/bin/sh
echo "$1 $2" >> sudo.log
echo "$PATH" > path.log
shift
PATH=/usr/bin:/bin
command -v "$1" > /dev/null || { echo "sudo: $1: command not found" >&2; exit 1; }
exec "$@"
`;

test.each([
  ["apply --yes", false],
  ["plan --format sh", true],
  ["snapshot --script --sudo", true],
])(
  "`%s` gives sudo the whole name of each program that needs root, and nothing else",
  async (command, isScript) => {
    const { host, space } = await overLocalSsh(sampleHost(), FILE);
    host.addProgram("sudo", SUDO);
    let finished = await space.run(...command.split(" "));
    if (isScript) {
      space.write("script.sh", finished.stdout);
      space.write("sudo.log", "");
      host.calls.length = 0;
      finished = await space.shell(`PATH=${host.bin}:$PATH dash script.sh`);
    }
    expect(finished.status).toBe(0);
    expect(host.writes).toHaveLength(command.startsWith("snapshot") ? 0 : 1);
    expect(space.read("sudo.log").trim().split("\n")).toEqual(
      host.calls.flatMap(([program]) => (/name$|^mount$/.test(program) ? [] : `-n ${host.bin}/${program}`)),
    );
    expect(space.read("path.log")).toMatch(/:\/usr\/local\/bin:\/opt\/iexpress\/sudo\/bin\n$/);
  },
);

test.each([
  [127, "sh: sudo:  not found.", /^sudo was not found/],
  [127, "sh: 12: sudo: not found", /^sudo was not found/],
  [127, "sh: line 12: sudo: command not found", /^sudo was not found/],
  [1, "sudo: sorry, you must have a tty to run sudo", /requiretty/],
  [1, "sudo: a password is required", /without a password.*NOPASSWD for `\/usr\/sbin\/ioscan -m lun`/],
  [1, "sudo: sorry, a password is required to run sudo", /without a password/],
  [1, "Sorry, user ops is not allowed to execute '/usr/sbin/ioscan' as root on db01.", /does not allow/],
  [1, "ops is not in the sudoers file.", /does not allow/],
  [1, "ops is not allowed to run sudo on db01.", /does not allow/],
  [1, "sudo: ioscan: command not found", /^ioscan was not found/],
  [1, "sudo: illegal option `-n'", /too old/],
  [1, "sudo: /etc/sudoers is world writable", /its set-up/],
  [1, "sudo: unable to resolve host db01\nioscan: Permission denied", /lacks the privileges/],
])("status %i and `%s`", (status, said, cause) => {
  const { code, summary, hint } = diagnose(["ioscan", "-m", "lun"], status, said);
  expect(code).toBe(said.includes("ioscan: command not found") ? "program-missing" : "no-privilege");
  expect(`${summary} ${hint}`).toMatch(cause);
  expect(hint).not.toMatch(/again/);
});

test("sudo's warning is not taken for the cause of a command's own failure", () => {
  expect(diagnose(["scsimgr"], 1, "sudo: unable to resolve host db01\nscsimgr: busy")).toBeUndefined();
});

test.each(["get_attr", "save_attr"])("requiretty at %s gives the line for sudoers", async (verb) => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  const refusal = "echo 'sudo: sorry, you must have a tty to run sudo' >&2; exit 1";
  host.addProgram("sudo", `#!/bin/sh\nif [ "$3" = ${verb} ]; then ${refusal}; fi\nshift\nexec "$@"\n`);
  expect(await space.json("apply", "--yes")).toMatchObject({
    ...failsWithCode("no-privilege", "requiretty"),
    stderr: expect.stringMatching(/visudo:\n +Defaults\S+ !requiretty\n/),
  });
});

test("the sudoers example allows each read that needs root, and no other", () => {
  const rules = readFileSync(`${ROOT}/examples/ci/sudoers`, "utf8")
    .match(/(?<=\/usr\/s?bin\/)[^,\\\n]+/g)
    .map((rule) => rule.replace(/ ""$/, ""))
    .map(globMatcher);
  for (const [name, read] of Object.entries(reads))
    expect(
      rules.some((allows) => allows(read("/dev/x").argv.join(" "))),
      name,
    ).toBe(read.needsRoot);
});
