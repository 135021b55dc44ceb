/** Loads the glob matcher only if there is a --limit. */
export async function limited<Host extends { name?: string; groups?: string[] }>(
  hosts: Host[],
  { limit }: { limit?: string[] },
): Promise<Host[]> {
  return limit ? (await import("../config/limit.js")).applyLimit(hosts, limit) : hosts;
}
