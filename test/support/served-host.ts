import { renameSync } from "node:fs";
import { createServer, type AddressInfo, type Server, type Socket } from "node:net";
import type { SimState } from "../../src/generated/sim-host.js";
import { PROGRAMS } from "../../src/sim/programs.js";
import { bytesOfText, textOfBytes } from "../../src/util/host-bytes.js";
import { ScratchFolder } from "./scratch-folder.js";
import { WatchedHost } from "./watched-host.js";

function clientScript(program: string, port: number): string {
  return `#!/bin/bash
exec 3<>/dev/tcp/127.0.0.1/${port}
printf '%s\\0' $# ${program} "$@" >&3
IFS= read -r -d '' -u 3 head || exit 99
printf '%s' "\${head#* }" >&2
[ "\${head%% *}" = 0 ] && exec cat <&3
cat <&3
exit "\${head%% *}"
`;
}

/**
 * The simulator as scsimgr, ioscan and uname executables that start in a few milliseconds: the host stays in this
 * process, and each executable only passes on its arguments.
 */
export class ServedHost extends WatchedHost {
  private readonly files = new ScratchFolder();
  readonly bin = this.files.path("bin");

  private constructor(
    state: SimState,
    private readonly server: Server,
  ) {
    super(state);
  }

  static async start(state: SimState): Promise<ServedHost> {
    const server = createServer({ noDelay: true }).unref();
    const host = new ServedHost(state, server);
    server.on("connection", (socket) => host.serve(socket));
    await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
    for (const program of PROGRAMS)
      host.addProgram(program, clientScript(program, (server.address() as AddressInfo).port));
    return host;
  }

  addProgram(name: string, script: string): void {
    this.files.write(`bin/${name}`, script, 0o755);
  }

  movableClock(): (seconds: number) => void {
    let ahead = 0;
    const file = this.files.write("clock", "0\n");
    this.addProgram(
      "date",
      `#!/bin/sh\nread -r ahead < '${file}'\nexec /bin/date -d "$ahead seconds" "$@"\n`,
    );
    return (seconds) => renameSync(this.files.write("clock.new", `${String((ahead += seconds))}\n`), file);
  }

  stop(): void {
    this.server.close();
  }

  private serve(socket: Socket): void {
    let received = Buffer.alloc(0);
    socket.unref().on("error", () => undefined);
    socket.on("data", (chunk: Buffer) => {
      received = Buffer.concat([received, chunk]);
      const [count, ...words] = textOfBytes(received).split("\0");
      if (words.length < Number(count) + 2) return;
      void this.answer(words.slice(0, -1)).then(({ status, stdout, stderr }) =>
        socket.end(bytesOfText(`${status} ${stderr}\0${stdout}`)),
      );
    });
  }
}
