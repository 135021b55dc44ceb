import { describe, expect, test } from "vitest";
import { overLocalSsh } from "../support/local-ssh.js";
import { afterWrite, FAULTY_WRITES, probeWithFault, usedHost } from "../support/probing.js";

describe.concurrent.each(FAULTY_WRITES)("at write %i", (step) => {
  test.each(["Ctrl-C", "kill -9, and then revert"])("%s leaves the host as it was", async (fault) => {
    const live = await overLocalSsh(usedHost(), "version: 1");
    const kill = afterWrite(({ child }) => child.kill(fault === "Ctrl-C" ? "SIGINT" : "SIGKILL"));
    const expectAsFound = await probeWithFault(live, step, (...args) => live.space.start(...args), kill);
    if (fault.includes("revert"))
      expect(await live.space.run("revert", "j", "--yes", "--allow", "enable-lun")).toMatchObject({
        status: 0,
      });
    expectAsFound();
  });
});
