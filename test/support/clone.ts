import { ROOT } from "./scratch-folder.js";

/** Shell text that makes `source` a repository of the checkout's files as they are now, committed or not. */
export const CLONE = `mkdir source
(cd '${ROOT}' && git ls-files -co --exclude-standard | tar --ignore-failed-read -cf - -T -) | tar -xf - -C source
git -C source init -q && git -C source add -A && git -C source -c user.name=test -c user.email=test@example.invalid commit -qm copy`;

/** For tests that fetch the build's packages from the npm registry. */
export const FETCHING = { timeout: 900_000 };
