/** The cases of a decision, each under the sentence that describes it. */
export type Cases<Args extends unknown[]> = Record<string, (...args: Args) => boolean>;

export function anyHolds<Args extends unknown[]>(cases: Cases<Args>, ...args: Args): boolean {
  return Object.values(cases).some((holds) => holds(...args));
}
