// Rehearses a change on simulated hosts, all at once: plans it, applies it, checks it, and undoes it.
//
//   scsicfg init lab && scsicfg sim create lab/twin.sim.json
//   node rehearse.ts lab sim:host.sim.json sim:twin.sim.json
//
// Node.js 24 runs this file as it is. For an older one, compile it with tsc first.
import { apply, drift, plan, type Plan, revert, ScsicfgError, type ScsicfgEvent } from "scsicfg";

/** A call also resolves when a host has failed, so look at what it resolved to. */
function requireSuccess(document: Plan): Plan {
  const [error] = [...(document.errors ?? []), ...document.hosts.flatMap((host) => host.errors)];
  if (error) throw new Error(`${document.kind} failed: ${error.summary}`);
  return document;
}

function onEvent(event: ScsicfgEvent): void {
  if (event.type === "step") console.log(`${event.host}: ${event.argv.join(" ")}`);
  if (event.type === "warning") console.warn(event.message);
}

async function rehearse(cwd: string, target: string, signal: AbortSignal): Promise<string> {
  const reviewed = requireSuccess(await plan({ cwd, target, signal }));
  if (!reviewed.hosts.every((host) => host.simulated)) throw new Error(`${target} is not simulated`);

  const { journal } = requireSuccess(await apply({ cwd, plan: reviewed, rollback: true, signal, onEvent }));
  if (journal === undefined) return `${target}: nothing to change`;

  const { headline = "" } = requireSuccess(await drift({ cwd, target, signal }));
  const undone = requireSuccess(await revert({ cwd, journal, signal, onEvent }));
  const steps = undone.hosts.flatMap((host) => host.operations).length;
  return `${target}: applied (${headline}), and undone in ${steps} steps`;
}

const [folder = ".", ...targets] = process.argv.slice(2);

// The library installs no signal handler. With this one, Ctrl-C lets a running step finish.
const interrupt = new AbortController();
process.once("SIGINT", () => interrupt.abort());

for (const result of await Promise.allSettled(
  targets.map((target) => rehearse(folder, target, interrupt.signal)),
)) {
  if (result.status === "fulfilled") console.log(result.value);
  else {
    const error: unknown = result.reason;
    console.error(error instanceof ScsicfgError ? `${error.code}: ${error.message}` : String(error));
    process.exitCode = 1;
  }
}
