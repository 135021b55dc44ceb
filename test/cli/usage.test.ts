import { beforeAll, expect, test } from "vitest";
import { disk, sampleHost, valuesOf } from "../support/in-memory.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

let space;

beforeAll(async () => {
  space = fleetOf("aliases: { disk1: a }", { db01: sampleHost(), h: sampleHost() });
  await space.type("scsicfg plan --out reviewed.json && scsicfg snapshot --out nightly");
});

test.each([
  ["plan site.yaml", "plan -f site.yaml"],
  ["validate site.yml --json", "validate -f site.yml --format json"],
  ["-f site.yaml drift --strict", "drift -f site.yaml --strict"],
  ["apply plan.json", "apply --plan plan.json"],
  ["apply reviewed.json --rollback", "apply --plan reviewed.json --rollback"],
  ["apply --dry-run", "plan"],
  ["apply --yes -l db01 --journal j.jsonl --check", "plan -l db01"],
  ["apply -auto-approve", "apply --yes"],
  ["plan -out plan.json", "plan --out plan.json"],
  ["plan --lmit db01", "plan --limit db01"],
  ["plan db01", "plan --limit db01"],
  ["doctor root@db09", "doctor --target ssh://root@db09"],
  ["doctor h.json", "doctor --target sim:h.json"],
  ["plan -t h.json", "plan -t sim:h.json"],
  ["drift --target=nightly", "drift --target snapshot:nightly"],
  ["drift -t nightly/h.snapshot", "drift -t snapshot:nightly/h.snapshot"],
  ["probe disk6", "probe --lun disk6"],
  ["what-if 0/4/1/0 B", "what-if --hba 0/4/1/0 --fabric B"],
  ["snapshot new.snapshot", "snapshot --out new.snapshot"],
  ["show lun", "show luns"],
  ["paln", "plan"],
  ["undo j.jsonl", "revert j.jsonl"],
  ["version", "--version"],
  ["--verison", "--version"],
  ["hlep plan", "help plan"],
  ["sim creat x.json --disk 4", "sim create x.json --disks 4"],
  ["apply --lock-time 5 --verb", "apply --lock-timeout 5 --verbose"],
  ["apply --test", "plan"],
  ["apply --yes -m tune db01 now", "apply --yes -m 'tune db01 now'"],
  ["plan --output json", "plan --format json"],
  ["snapshot nightly", "snapshot --out nightly"],
  ["history --since 2027-01-01", "history --after 2027-01-01"],
  ["plan a$(b).yaml", "plan -f 'a$(b).yaml'"],
])("`%s` fails, changes nothing, and shows `%s`", async (typed, meant) => {
  const before = space.read("db01.json");
  const { status, stdout, stderr } = await space.run(...typed.split(" "));
  expect([status, stdout, stderr.trimEnd().split("\n").at(-1), space.read("db01.json")]).toEqual([
    1,
    "",
    `    scsicfg ${meant}`,
    before,
  ]);
});

test.each([
  ["apply --force", "`scsicfg apply --help`"],
  ["plan --parallel=0", "`scsicfg plan --help`"],
  ["sim create", "`scsicfg sim create --help`"],
  ["apply --noyes", "`scsicfg apply --help`"],
  ["apply --nosudo", "`scsicfg apply --help`"],
  ["apply --auto-approve=false", "`scsicfg apply --help`"],
  ["apply --yes no", "`scsicfg apply --help`"],
  ["apply db3", "`scsicfg apply --help`"],
  ["apply --plan reviewed.json --dry-run", "`scsicfg apply --help`"],
  ["probe --lun disk2 --test", "`scsicfg probe --help`"],
  ["validate a.yaml b.yaml", "`scsicfg validate --help`"],
  ["plan -fscsicfg.yaml -l db1", "Did you mean db01?"],
  ["apply -y -tsim:db01.json", "Pick one with --limit"],
  ["prune", "`scsicfg --help`"],
  ["destroy", "`scsicfg --help`"],
  ["revert j.jsonl --dry-run", "Without --yes"],
  ["revert", "No journal"],
])("`%s` gets no guess", async (typed, hint) => {
  expect(await space.run(...typed.split(" "))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(hint),
  });
});

test("revert alone lists the latest journals, as commands that work", async () => {
  const own = fileAndHost("aliases: { disk1: a }", sampleHost());
  await own.run("apply", "--yes", "--message", "Ticket 1");
  own.write("scsicfg.yaml", own.read("scsicfg.yaml").replace("disk1: a", "disk2: b"));
  own.clock.advance(5000);
  await own.run("apply", "--yes");
  const { status, stderr } = await own.run("revert");
  const lines = stderr.match(/.*\n *scsicfg revert .*/g).map((pair) => pair.split("\n"));
  expect([status, ...lines.map(([remark]) => remark)]).toEqual([
    1,
    expect.stringMatching(/apply on db01: Ticket 1$/),
    expect.stringMatching(/apply on db01$/),
  ]);
  await own.type(`${lines[0][1].trim()} --yes`);
  expect([1, 2].map((instance) => valuesOf(own.host(), ["-D", disk(instance)], "alias"))).toEqual([
    "-/-/-",
    "b/-/b",
  ]);
});

test("without a fleet, only a first word is taken for a host", async () => {
  const own = fileAndHost("", sampleHost());
  expect((await own.run("doctor", "db09")).stderr).toContain("scsicfg doctor --target ssh://db09");
  expect((await own.run("plan", "--sudo", "true")).stderr).not.toContain("ssh://");
});
