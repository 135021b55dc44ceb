import { expect } from "vitest";
import { ROOT } from "./scratch-folder.js";

/** Shell text that makes `source` a repository of the checkout's files as they are now, committed or not. */
export const CLONE = `mkdir source
(cd '${ROOT}' && git ls-files -co --exclude-standard | tar --ignore-failed-read -cf - -T -) | tar -xf - -C source
git -C source init -q && git -C source add -A && git -C source -c user.name=test -c user.email=test@example.invalid commit -qm copy`;

/** For tests that fetch the build's packages from the npm registry. */
export const FETCHING = { timeout: 900_000 };

/** What each way of installing must be able to do, and its result. */
export const FIRST_RUN =
  "scsicfg init site && cd site && scsicfg plan && scsicfg apply --yes && scsicfg plan --detailed-exitcode";
export const CONVERGED = {
  status: 0,
  stdout: expect.stringMatching(/6 operations[^]*Applied 6 operations[^]*No changes/),
};
