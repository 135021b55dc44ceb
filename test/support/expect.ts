import { expect, vi } from "vitest";

export const failsWith = (message) => ({ status: 1, stderr: expect.stringMatching(message) });

/** A string must stand whole: "disk1" is not in "disk12". */
const patternOf = (fact: string | RegExp) =>
  typeof fact === "string"
    ? `(?<!\\w)${fact.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}(?!\\w)`
    : `(?:${fact.source})`;

/** For `toMatchObject`: an error or warning of this code, whose summary has these names and values in this order. */
export const coded = (code: string, ...facts: (string | RegExp)[]) => ({
  code,
  summary: expect.stringMatching(new RegExp(facts.map(patternOf).join(".*"))),
});

/** A list that has such an error or warning, and maybe others. */
export const including = (problem) => expect.arrayContaining([expect.objectContaining(problem)]);

/** For what `space.json` gives: status 1, and such an error among those of the hosts. */
export const failsWithCode = (code: string, ...facts: (string | RegExp)[]) => ({
  status: 1,
  errors: including(coded(code, ...facts)),
});

export const until = (check) => vi.waitFor(check, { timeout: 30_000 });
