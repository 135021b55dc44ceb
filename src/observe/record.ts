import type { Host } from "../host/host.js";
import type { Snapshot } from "../host/snapshot/format.js";
import { recorderOf } from "../host/snapshot/recorder.js";
import type { ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import type { Clock } from "../util/clock.js";
import { observe } from "./observe.js";

/** Reads a host, and keeps the raw replies. */
export async function recordSnapshot(
  host: Host,
  needs: ReadRequest,
  clock: Clock,
): Promise<{ observed: Observed; snapshot: Snapshot }> {
  const recorder = recorderOf(host, clock);
  const observed = await observe(recorder, needs);
  return { observed, snapshot: await recorder.snapshot() };
}
