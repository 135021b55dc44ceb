/** Takes a command's arguments, then its options, and gives the exit status. */
type Run<Args extends unknown[]> = (...args: Args) => number | Promise<number>;

/** An action for commander that loads its code first. */
export function action<Args extends unknown[]>(
  load: () => Promise<Run<Args>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  scsicfg ${line}`).join("\n")}`;
}
