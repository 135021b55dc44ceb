// How the project that is running, of those in vitest.config.js, runs commands and reaches hosts.
const { SUITE = "core", COMMAND_UNDER_TEST } = process.env;

export const RUNS_BUILT_COMMAND = SUITE === "system" || COMMAND_UNDER_TEST !== undefined;
export const USES_REAL_SHELL = SUITE === "shell" || RUNS_BUILT_COMMAND;

/** `npm test` tries the first sixth of the cases of a property. */
export const PROPERTY_CASES = SUITE === "core" ? 50 : 300;
