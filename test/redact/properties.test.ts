import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSnapshot } from "../../src/host/snapshot/format.js";
import { snapshotHost } from "../../src/host/snapshot/host.js";
import { Failure } from "../../src/model/diagnostics.js";
import { desiredOfFile, planOver } from "../support/in-memory.js";
import { randomFile, SEEDED } from "../support/random.js";
import { hostWithSecrets, leftIn, redactor, snapshotOf } from "./hosts.js";

const RUNS = { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 2) };

async function kindsOf(text, desired) {
  try {
    const { operations, findings } = await planOver(snapshotHost(parseSnapshot(text, "f")), desired);
    return [
      ...operations.map(
        ({ verb, object, changes }) => `${verb} ${object.kind} ${changes.map((each) => each.attribute)}`,
      ),
      ...findings.map(({ code, objects }) => `${code} ${objects.length}`),
    ].sort();
  } catch (error) {
    if (error instanceof Failure) return error.problems.length;
    throw error;
  }
}

test("no secret is left, nothing is doubted, and the operations and findings are of the same kinds and numbers", async () => {
  let planned = 0;
  await fc.assert(
    fc.asyncProperty(hostWithSecrets, randomFile, async ({ state, secrets, seed }, file) => {
      const original = await snapshotOf(state);
      const { text, doubts } = redactor(seed).redact(original);
      expect(leftIn(original, secrets).length).toBeGreaterThan(5);
      expect(leftIn(text, secrets)).toEqual([]);
      expect(text.length).toBe(original.length);
      expect(doubts).toEqual([]);

      // A redacted identifier is another text, and so another plan.
      const luns = file.luns?.map((entry) => ({ ...entry, identifier: undefined }));
      const desired = desiredOfFile(JSON.stringify({ ...file, luns }));
      const kinds = await kindsOf(original, desired);
      expect(await kindsOf(text, desired)).toEqual(kinds);
      if (Array.isArray(kinds)) planned++;
    }),
    RUNS,
  );
  expect(planned).toBeGreaterThan(RUNS.numRuns / 2);
});

test("no secret is left in a snapshot that has lost a line, is cut short, and stands in a login session", async () => {
  await fc.assert(
    fc.asyncProperty(hostWithSecrets, fc.nat(), fc.nat(), async ({ state, secrets, seed }, lost, cut) => {
      const lines = (await snapshotOf(state)).split("\n");
      const damaged = lines.toSpliced(lost % lines.length, 1).join("\n");
      const session = `Welcome to ${state.hostname}\n${state.nodeName}# ${damaged.slice(0, cut % damaged.length)}`;
      expect(leftIn(redactor(seed).redact(`${session}root@${state.nodeName}# `).text, secrets)).toEqual([]);
    }),
    RUNS,
  );
});
