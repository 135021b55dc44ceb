import type { Cli } from "../invocation.js";

type Run<Values extends unknown[]> = (cli: Cli, ...values: Values) => number | Promise<number>;

/**
 * Makes an action for commander of a command, which takes its arguments, then its options, and gives the exit status.
 * Its module is loaded only when it runs.
 */
export type Action = <Name extends string, Values extends unknown[]>(
  load: () => Promise<Record<NoInfer<Name>, Run<Values>>>,
  name: Name,
) => (...values: Values) => Promise<void>;
