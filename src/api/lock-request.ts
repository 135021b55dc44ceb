import { hostname } from "node:os";
import type { LockRequest } from "../apply/session.js";
import { accountName } from "./audit.js";
import type { Caller } from "./caller.js";
import type { ChangeSettings } from "./settings.js";

export function lockRequestOf(
  { env, note }: Caller,
  { lockTimeout: timeout }: Pick<ChangeSettings, "lockTimeout">,
): LockRequest {
  const user = accountName(env) ?? "someone";
  return {
    by: `${user}@${hostname()} (scsicfg, pid ${process.pid})`.replace(/[^ -~]/g, "?"),
    timeout,
    onWait: (holder, nodeName) => note(`${nodeName} is locked by ${holder}. Waiting up to ${timeout} s.`),
  };
}
