import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { succeeded } from "../../src/host/host.js";
import { parseScope } from "../../src/model/scope.js";
import { successPhrases } from "../../src/operations/types.js";
import { pathFrom } from "../../src/scsimgr/meanings.js";
import { AttributeParser } from "../../src/scsimgr/parse-attributes.js";
import { CounterParser } from "../../src/scsimgr/parse-counters.js";
import { identifierIn } from "../../src/scsimgr/parse-identifier.js";
import { HealthParser, LunListParser } from "../../src/scsimgr/parse-ioscan.js";
import { LunMapParser, mapError } from "../../src/scsimgr/parse-lun-map.js";
import { ScopeNameParser } from "../../src/scsimgr/parse-scopes.js";
import { feed } from "../../src/scsimgr/parser.js";
import { nonBlankLines } from "../../src/util/text.js";
import { areCapturesAtHand, capturedReplies, CAPTURES } from "../support/captures.js";

const used = new Set<string>();

function replies(name: string) {
  used.add(`${name}.txt`);
  return capturedReplies(name);
}

function parse(parser, reply: string) {
  expect(reply.split("\n").filter((line) => !feed(parser, line))).toEqual([]);
  return parser.finish();
}

const blocks = (reply) =>
  parse(new AttributeParser(), reply).map(({ subject = "", attributes }) =>
    [
      subject,
      ...[...attributes].map(
        ([name, values]) => `${name}=${values.current}/${values.default}/${values.saved}`,
      ),
    ]
      .join(" ")
      .trim(),
  );
const confirms = (text, verb, kind, ...attributes) =>
  succeeded(
    {
      argv: [],
      phrases: successPhrases({
        verb,
        object: { kind },
        changes: attributes.map((attribute) => ({ attribute })),
      }),
    },
    { status: 0, text },
  );

describe.runIf(areCapturesAtHand)("published replies", () => {
  test("get_attr", () => {
    expect(replies("get_attr-driver").flatMap(blocks)).toEqual([
      "version=0.1// norewind_close_disabled=1/0/1 st_ats_enable=0/0/",
    ]);
    expect(replies("get_attr-global-and-lun").flatMap(blocks)).toEqual([
      "leg_mpath_enable=true/true/",
      "/dev/rdisk/disk100 state=UNOPEN// leg_mpath_enable=true/true/",
      "/dev/rdisk/disk101 state=UNOPEN//",
    ]);
    expect(replies("get_attr-lun-quoted").flatMap(blocks)[0]).toMatch(
      /^\/dev\/rdisk\/disk30 serial_number=[0-9A-F]{12}\/\/$/,
    );
    expect(replies("get_attr-lun-wwid").flatMap(blocks)[0]).toMatch(
      /^\/dev\/rdisk\/disk10 wwid=0x6005[0-9a-f]{28}\/\/$/,
    );
    expect(replies("get_attr-scope").flatMap(blocks)).toEqual([
      "/escsi/esdisk path_fail_secs=120/120/ load_bal_policy=round_robin/round_robin/ max_q_depth=8/8/",
    ]);
    expect(blocks(replies("save_attr-alias")[1])).toEqual([
      "/dev/rdisk/disk1 alias=Engineering - XPD08934-1//Engineering - XPD08934-1",
    ]);
    expect(replies("set_attr-scope-reaches-luns").slice(1).flatMap(blocks)).toEqual([
      "/escsi/esdisk esd_secs=60/30/",
      ...[15, 16].map((instance) => `/dev/rdisk/disk${instance} esd_secs=60/60/ state=UNOPEN//`),
    ]);
  });

  test("ddr_name, whose blanks a web page made no-break ones", () => {
    const [name] = parse(new ScopeNameParser(), replies("ddr_name")[0]);
    expect(parseScope(name)).toEqual({
      driver: "esdisk",
      type: "0x0",
      vendor: "HP",
      product: "IR Volume",
      revision: "HP01",
    });
  });

  test("ioscan -m lun", () => {
    const list = (name) => parse(new LunListParser(), replies(name)[0]);
    expect(
      list("ioscan-m-lun-classes").map((lun) => `${lun.class}${lun.instance} ${lun.driver} ${lun.health}`),
    ).toEqual([
      ...[57, 60, 64].map((instance) => `disk${instance} esdisk limited`),
      "tape34 atdd limited",
      "autoch4 eschgr offline",
    ]);
    expect(list("ioscan-m-lun-multipath")).toMatchObject([
      {
        description: "HP MSA VOLUME",
        paths: { length: 4 },
        files: ["/dev/disk/disk50", "/dev/rdisk/disk50"],
      },
    ]);
    expect(list("ioscan-m-lun-offline")).toMatchObject([
      {
        hardwarePath: "64000/0xfa00/0x0",
        health: "offline",
        paths: ["0/0/0/2/0.0x6.0x0"],
        files: { length: 8 },
      },
    ]);
  });

  test("ioscan -m lun, of a controller beside its LUN 0 and of a guest's disk", () => {
    const list = (name) => parse(new LunListParser(), replies(`odd-devices/${name}`)[0]);
    expect(list("ioscan-m-lun-controller-and-lun0")).toMatchObject([
      { class: "ctl", instance: "2", paths: { length: 4 }, files: ["/dev/pt/pt2"] },
      { class: "disk", instance: "4", paths: { length: 2 } },
    ]);
    expect(list("ioscan-m-lun-vm-guest")).toMatchObject([
      { description: "HP Virtual Disk", paths: { length: 1 }, files: { length: 8 } },
    ]);
  });

  test("ioscan -P health", () => {
    const health = (reply) => [...parse(new HealthParser(), reply)];
    expect(
      health(replies("ioscan-health-paths")[0]).map(([path, word]) => `${path.split(".").length} ${word}`),
    ).toEqual(["2 online", "3 online", "3 online"]);
    expect(health(replies("ioscan-health-rows")[0]).map(([, word]) => word)).toEqual(["offline", "standby"]);
    expect(health(replies("disable-lun")[1])).toEqual([["64000/0xfa00/0x15", "disabled"]]);
  });

  test("lun_map", () => {
    const [lun] = parse(new LunMapParser(), replies("lun_map")[0]);
    expect(mapError(lun)).toBeUndefined();
    expect(lun).toMatchObject({
      subject: "/dev/rdisk/disk10",
      total: 1,
      paths: [{ name: "lunpath0", state: "UNOPEN", lastState: "ACTIVE" }],
    });
    expect(pathFrom("", lun.paths[0], "online").condition).toBe("active");

    const [replaced] = parse(
      new LunMapParser(),
      `LUN PATH INFORMATION FOR LUN : cut\n${replies("lun_map-auth-failed")[0]}`,
    );
    expect(replaced.paths.map((path) => pathFrom("", path, "online").condition)).toEqual([
      "unauthenticated",
      "unauthenticated",
    ]);
    expect(
      parse(new LunMapParser(), replies("lun_map-empty-wwid")[0]).map(({ wwid }) => wwid?.length),
    ).toEqual([0, 34, undefined]);
  });

  test("lun_map's states, with the path headers that grep removed put back", () => {
    const luns = parse(
      new LunMapParser(),
      replies("lun_map-states")[0].replace(/^State/gm, "LUN path : lunpath0\nState"),
    );
    expect(luns.map(({ paths }) => paths.length)).toEqual([1, 1, 1, 8, 6, 4]);
    expect(luns[4].paths.map((path) => pathFrom("", path, "online").condition).join(" ")).toBe(
      "active standby failed failed active standby",
    );
    expect(mapError(luns[0])).toMatch(/lacks/);
  });

  test("successes, and errors even with status 0", () => {
    expect(replies("ddr_add").map((reply) => confirms(reply, "ddr_add", "scope"))).toEqual([true, true]);
    expect(replies("enable").map((reply) => confirms(reply, "enable", "lun"))).toEqual([true, true]);
    expect(confirms(replies("disable-lun")[0], "disable", "lun")).toBe(true);
    expect(confirms(replies("save_attr-alias")[0], "save_attr", "lun", "alias")).toBe(true);
    expect(confirms(replies("save_attr-alias")[0], "save_attr", "lun", "alias", "esd_secs")).toBe(false);
    expect(confirms(replies("save_attr-reset")[0], "save_attr", "global", "hwp_alias_enable")).toBe(true);
    expect(confirms(replies("set_attr-scope-reaches-luns")[0], "set_attr", "scope", "esd_secs")).toBe(true);
    for (const [error] of [replies("error-with-prefix"), replies("error-without-prefix")]) {
      expect([confirms(error, "enable", "lun"), confirms(error, "ddr_add", "scope")]).toEqual([false, false]);
      expect(() => parse(new ScopeNameParser(), error)).toThrow();
    }
  });

  test("the only ones left out are of forms that scsicfg never runs", () => {
    const left = readdirSync(CAPTURES).filter((name) => name.endsWith(".txt") && !used.has(name));
    expect(
      left.filter(
        (name) => !/^\$ (scsimgr -p |ioscan -fun)/m.test(readFileSync(join(CAPTURES, name), "utf8")),
      ),
    ).toEqual([]);
  });
});

describe.runIf(areCapturesAtHand)("published output about paths and their status", () => {
  const replyIn = (name) => replies(`paths-and-status/${name}`).at(-1);

  test("a lunpath's attributes", () => {
    expect(blocks(replyIn("get_attr-lunpath"))).toEqual([
      expect.stringMatching(/^0\/2\/1\/0\.0x\w+\.0x\w+ lunid=0x4011/),
    ]);
  });

  test("a lunpath's counters, which a LUN's lack", () => {
    const counts = (reply) => {
      const parser = new CounterParser();
      for (const line of reply.split("\n")) feed(parser, line);
      return parser.finish();
    };
    expect(counts(replyIn("get_stat-lunpath").replace(/(?<=IO Timeout status = )0/, "7"))).toEqual({
      queueFull: 0n,
      timeouts: 7n,
    });
    expect(counts(replyIn("get_stat-lun"))).toEqual({});
  });

  test("a device without an identifier", () => {
    expect(identifierIn(nonBlankLines(replyIn("devid-unsupported")), "/dev/rdisk/disk20")).toEqual({
      refusal: "unsupported",
    });
  });
});
