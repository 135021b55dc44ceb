import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOfText, textOfBytes } from "../../src/util/host-bytes.js";
import { coded } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { SEEDED } from "../support/random.js";

test("any bytes come back as they were, through JSON", () => {
  const pieces = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("ü", "\ufffd", "\uf7fc", "😀").map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const bytes = Buffer.concat(parts);
      const stored = Buffer.from(JSON.stringify(textOfBytes(bytes))).toString();
      expect(bytesOfText(JSON.parse(stored))).toEqual(bytes);
    }),
    SEEDED,
  );
});

async function withAlias(bytes: string) {
  const alias = textOfBytes(Buffer.from(bytes, "latin1"));
  const state = sampleHost();
  state.luns[1].values = { saved: { alias }, running: { alias } };
  const { host, space } = await liveHost(state, "version: 1\naliases: { disk1: new }");
  return { space, saved: () => bytesOfText(host.state.luns[1].values.saved.alias).toString("latin1") };
}

test.concurrent.each([
  ["Latin-1", "M\xfcller"],
  ["UTF-8 that ends in a no-break space", "M\xc3\xbcller\xc2\xa0"],
  ["a replacement character", "M\xef\xbf\xbdller"],
])("an alias in %s survives a snapshot, a saved plan, apply and revert", async (_name, bytes) => {
  const { space, saved } = await withAlias(bytes);
  await space.run("snapshot", "--out", "host.snapshot");
  await space.run("plan", "--target", "snapshot:host.snapshot", "--out", "plan.json");
  expect([(await space.run("apply", "--plan", "plan.json", "--journal", "j")).status, saved()]).toEqual([
    0,
    "new",
  ]);
  expect([(await space.run("revert", "j", "--yes")).status, saved()]).toEqual([0, bytes]);
});

test("a stray byte is shown as one, and a journal that lost it is refused", async () => {
  const { space, saved } = await withAlias("M\xfcller");
  expect((await space.run("apply", "--yes", "--journal", "j")).stdout).toContain('"M\\xfcller" -> new');
  space.write("j", space.read("j").replaceAll("\uf7fc", "\ufffd"));
  const { status, errors } = await space.json("revert", "j", "--yes");
  expect([status, errors, saved()]).toMatchObject([1, [coded("changed-since", "alias", "bytes")], "new"]);
});
