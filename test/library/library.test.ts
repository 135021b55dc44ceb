import { getEventListeners } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as library from "../../src/index.js";
import { APPLY_OPTIONS, DRIFT_OPTIONS, PLAN_OPTIONS, REVERT_OPTIONS } from "../../src/library/options.js";
import { including } from "../support/expect.js";
import { sampleHost, visibleState } from "../support/in-memory.js";
import { codeBlocks } from "../support/pages.js";
import { ROOT } from "../support/scratch-folder.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

const { apply, drift, plan, revert, ScsicfgError } = library;
const CHANGES = "aliases: { disk1: a, disk2: b, disk3: c }";

function site(yaml = CHANGES) {
  const space = fileAndHost(yaml, sampleHost());
  return { space, here: { cwd: space.folder, env: space.env } };
}

const outcomesOf = ({ hosts }) => hosts.flatMap(({ result }) => result.steps.map(({ outcome }) => outcome));

afterEach(() => vi.restoreAllMocks());

test("these exports are promised", () => {
  expect(Object.keys(library).sort()).toEqual(["ScsicfgError", "apply", "drift", "plan", "revert"]);
  const declarations = readFileSync(`${ROOT}/dist/types/index.d.ts`, "utf8");
  const types = [...declarations.matchAll(/^export type \{(.*)\}/gm)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  expect(types.sort().join(" ")).toBe(
    "ApplyOptions DriftOptions ErrorCode Finding FindingCode HostPlan Operation Plan PlanOptions Problem RevertOptions Risk ScsicfgEvent",
  );
});

test.each([
  ["plan", PLAN_OPTIONS, ["detailedExitcode"]],
  ["drift", DRIFT_OPTIONS, ["quiet"]],
  ["apply", APPLY_OPTIONS, ["verbose"]],
  ["revert", REVERT_OPTIONS, ["verbose"]],
])("%s takes each flag that is not about the terminal", async (command, options, terminalOnly) => {
  const { stdout } = await new Workspace().run(command, "--help");
  const flags = stdout
    .match(/(?<=^ {2}(-\w, )?--)[\w-]+/gm)
    .map((flag) => flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
  expect([...Object.keys(options), ...terminalOnly, "format", "help"].sort()).toEqual(
    [...flags, "cwd", "env", "signal", "onEvent"].sort(),
  );
});

test("each function resolves to the document that its command prints, and prints nothing", async () => {
  const { space, here } = site();
  const written = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write"));
  const handlers = process.listenerCount("SIGINT");
  const timeless = (document) => ({ ...document, createdAt: "", journal: typeof document.journal });
  const documents = [await plan(here), await drift({ ...here, failOn: "unmanaged" })];
  documents.push(
    await apply({ ...here, plan: documents[0], journal: "a.jsonl" }),
    await revert({ ...here, journal: "a.jsonl" }),
  );
  expect([...written.map((spy) => spy.mock.calls), process.listenerCount("SIGINT")]).toEqual([
    [],
    [],
    handlers,
  ]);

  const printed = [];
  for (const line of [
    "plan -o plan.json",
    "drift --fail-on unmanaged",
    "apply --plan plan.json --journal b.jsonl",
    "revert b.jsonl --yes",
  ])
    printed.push(JSON.parse((await space.json(...line.split(" "))).stdout));
  expect(documents.map(timeless)).toStrictEqual(printed.map(timeless));
  expect(outcomesOf(documents[3])).toEqual(["done", "done", "done"]);
});

test("plan and drift write the files that they are asked for, and apply takes a plan's file", async () => {
  const { space, here } = site();
  await plan({ ...here, out: "plan.json", report: ["markdown=plan.md"], message: "Why" });
  await drift({ ...here, report: "html=drift.html" });
  expect([space.read("plan.md"), space.read("drift.html")]).toEqual([
    expect.stringContaining("Why"),
    expect.stringContaining("<html"),
  ]);
  expect(
    outcomesOf(
      await apply({ ...here, plan: "plan.json", madeFrom: "scsicfg.yaml", batch: "25%", timeout: 5 }),
    ),
  ).toHaveLength(3);
});

test("`env` takes the place of the process's", async () => {
  const { space } = site();
  space.saveHost({ ...sampleHost(), nodeName: "other" }, "other.json");
  const { hosts } = await plan({ cwd: space.folder, env: { SCSICFG_TARGET: "sim:other.json" } });
  expect(hosts).toMatchObject([{ name: "other" }]);
});

describe("a host's failure is in the document", () => {
  test("when it cannot be read", async () => {
    expect((await plan({ ...site().here, target: "sim:none.json" })).hosts).toMatchObject([
      { status: "error", errors: [{ code: "file-error" }] },
    ]);
  });

  test("when the plan is stale", async () => {
    const { here } = site();
    const reviewed = await plan(here);
    await apply({ ...here, plan: reviewed });
    expect((await apply({ ...here, plan: reviewed })).hosts).toMatchObject([
      { errors: including({ code: "stale-plan" }) },
    ]);
  });

  test("when a risk is not allowed", async () => {
    const { here } = site("paths: [{ match: { lun: { device: disk2 } }, state: disabled }]");
    const reviewed = await plan(here);
    expect((await apply({ ...here, plan: reviewed, allow: [] })).hosts).toMatchObject([
      { errors: [{ code: "risk-refused" }] },
    ]);
    expect((await apply({ ...here, plan: reviewed, allow: ["last-path"] })).hosts).toMatchObject([
      { errors: [] },
    ]);
  });
});

describe("a call rejects with a ScsicfgError, and changes nothing", () => {
  const edited = (reviewed) => ((reviewed.hosts[0].operations[0].argv[1] = "disable"), reviewed);

  test.each([
    ["file-error", (here) => plan({ ...here, file: "none.yaml" })],
    ["file-error", (here) => revert({ ...here, journal: "none.jsonl" })],
    ["invalid-option", () => plan("scsicfg.yaml")],
    ["invalid-option", (here) => plan({ ...here, cwd: "/no/such/folder" })],
    ["invalid-option", (here) => plan({ ...here, limit: [] })],
    ["invalid-option", (here) => drift({ ...here, parallel: 0 })],
    ["invalid-option", (here) => drift({ ...here, strict: "false" })],
    ["invalid-option", (here) => apply({ ...here, file: "scsicfg.yaml", yes: true })],
    ["invalid-option", (here, reviewed) => apply({ ...here, plan: Promise.resolve(reviewed) })],
    ["invalid-option", (here, reviewed) => apply({ ...here, plan: reviewed, dryRun: true })],
    ["invalid-option", (here, reviewed) => apply({ ...here, plan: reviewed, yes: false })],
    ["invalid-option", (here, reviewed) => apply({ ...here, plan: reviewed, allow: ["all"] })],
    ["invalid-option", (here) => revert(here)],
    ["invalid-stored-file", (here, reviewed) => apply({ ...here, plan: edited(reviewed) })],
    ["invalid-stored-file", async (here) => apply({ ...here, plan: await drift(here) })],
    ["interrupted", (here) => plan({ ...here, out: "plan.json", signal: AbortSignal.abort() })],
  ])("%s: %s", async (code, make) => {
    const { space, here } = site();
    const before = space.read("host.json");
    const error = await make(here, await plan(here)).catch((thrown) => thrown);
    expect([error instanceof ScsicfgError, error.code]).toEqual([true, code]);
    expect([space.read("host.json"), readdirSync(space.folder)]).toEqual([
      before,
      ["host.json", "scsicfg.yaml"],
    ]);
  });

  test("with every error of a file, and its place", async () => {
    await expect(plan(site("prun: true\nscope: []").here)).rejects.toMatchObject({
      name: "ScsicfgError",
      code: "invalid-file",
      message: expect.stringMatching(/^scsicfg.yaml:3: .*1 more/),
      errors: [{ source: { line: 3 } }, { source: { line: 4 }, hint: expect.stringContaining("scopes") }],
    });
  });
});

test("onEvent hears the plan and then each step, and cannot stop the apply by failing", async () => {
  const { here } = site();
  const events = [];
  const onEvent = (event) => {
    if (events.push(event) % 2) throw new Error("A fault of the program");
    return Promise.reject(new Error("Another"));
  };
  expect(outcomesOf(await apply({ ...here, plan: await plan(here), onEvent }))).toEqual([
    "done",
    "done",
    "done",
  ]);
  expect(events).toMatchObject([
    { type: "progress", task: "read", done: 1, total: 1 },
    { type: "plan", plan: { hosts: [{ operations: { length: 3 } }] } },
    ...[1, 2, 3].flatMap((number) => [
      { type: "step", host: "db01", number, argv: expect.arrayContaining([`/dev/rdisk/disk${number}`]) },
      { type: "progress", task: "apply", done: number, total: 3 },
    ]),
  ]);
});

test.each([
  ["plan", ["not-tried", "not-tried", "not-tried"]],
  ["step", ["unconfirmed", "not-tried", "not-tried"]],
])("an abort at the event %s sends no more, frees the lock, and can be reverted", async (type, outcomes) => {
  const { space, here } = site();
  const interrupt = new AbortController();
  const onEvent = (event) => event.type === type && interrupt.abort();
  const result = await apply({ ...here, plan: await plan(here), signal: interrupt.signal, onEvent });
  expect(outcomesOf(result)).toEqual(outcomes);
  expect(result.errors ?? result.hosts[0].errors).toMatchObject([{ code: "interrupted" }]);
  expect([existsSync(space.path("host.json.lock")), getEventListeners(interrupt.signal, "abort")]).toEqual([
    false,
    [],
  ]);
  if (result.journal) await revert({ ...here, journal: result.journal });
  expect(visibleState(space.host())).toBe(visibleState(sampleHost()));
});

test("an abort ends a plan whose login hangs", async () => {
  const { here } = site();
  const env = { ...here.env, SCSICFG_SSH_COMMAND: "exec sh -c 'exec sleep 600'" };
  await expect(
    plan({ ...here, env, target: "ssh://db01", signal: AbortSignal.timeout(50) }),
  ).rejects.toMatchObject({ code: "interrupted" });
});

test("calls in two folders run at once, and two applies to one host take turns", async () => {
  const [first, second] = [site(), site("aliases: { disk4: d }")];
  const plans = await Promise.all([plan(first.here), plan(second.here)]);
  const results = await Promise.all([
    apply({ ...first.here, plan: plans[0] }),
    apply({ ...first.here, plan: plans[0] }),
    apply({ ...second.here, plan: plans[1] }),
  ]);
  expect(results.map(({ hosts: [host] }) => host.errors[0]?.code)).toEqual([
    undefined,
    "stale-plan",
    undefined,
  ]);
  for (const { here } of [first, second])
    expect((await drift(here)).hosts).toMatchObject([{ status: "in-sync" }]);
});

test("an inherited option counts", async () => {
  const options = Object.assign(Object.create({ limit: ["nobody"] }), site().here);
  await expect(plan(options)).rejects.toMatchObject({ code: "invalid-option" });
});

test("the manual's example undoes only its own apply", async () => {
  const { space, here } = site("aliases: { disk1: a }");
  space.saveHost(sampleHost(), "lab.json");
  const [example] = codeBlocks("docs/library.md", "ts");
  const AsyncFunction = (async () => undefined).constructor;
  const run = () =>
    new AsyncFunction("plan", "apply", "revert", example.replace(/^import .*/, ""))(
      ...[plan, apply, revert].map((call) => (options) => call({ ...here, ...options })),
    );
  await run();
  const applied = space.host("lab.json");
  space.write("scsicfg.yaml", "version: 1\npaths: [{ match: { lun: { device: disk3 } }, state: disabled }]");
  await run();
  expect([visibleState(applied) === visibleState(sampleHost()), space.host("lab.json")]).toEqual([
    false,
    applied,
  ]);
});
