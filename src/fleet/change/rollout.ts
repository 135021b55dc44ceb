import pLimit from "p-limit";

export interface RolloutPolicy {
  /** Hosts in a batch, or a percentage of the hosts that have changes. */
  batch: { size: number; percent: boolean };
  maxFailures: number;
  parallel: number;
  stop: AbortSignal;
}

/**
 * Changes the first host alone and, only if that succeeds, the others in batches. `change` resolves to whether
 * its host succeeded; it is not called for the hosts that are left untried.
 */
export async function rollOut<Host>(
  hosts: Host[],
  policy: RolloutPolicy,
  change: (host: Host) => Promise<boolean>,
): Promise<void> {
  const [first, ...rest] = hosts;
  if (first === undefined || !(await change(first))) return;

  const { size, percent } = policy.batch;
  const batchSize = percent ? Math.max(1, Math.floor((hosts.length * size) / 100)) : size;
  const limit = pLimit(policy.parallel);
  let failures = 0;
  const mayStart = (): boolean => failures <= policy.maxFailures && !policy.stop.aborted;
  while (rest.length > 0 && mayStart()) {
    await limit.map(rest.splice(0, batchSize), async (host) => {
      if (mayStart() && !(await change(host))) failures++;
    });
  }
}
