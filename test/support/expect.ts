import { expect, vi } from "vitest";

export const failsWith = (message) => ({ status: 1, stderr: expect.stringMatching(message) });

export const until = (check) => vi.waitFor(check, { timeout: 30_000 });
