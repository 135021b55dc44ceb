import { execFileSync, spawn, spawnSync, type ChildProcess } from "node:child_process";
import { createServer, type AddressInfo } from "node:net";
import { userInfo } from "node:os";
import { ScratchFolder } from "./scratch-folder.js";

const SSHD = "/usr/sbin/sshd";

export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

/** A real sshd on 127.0.0.1, with throw-away keys and a login script that talks. */
export class Sshd {
  readonly files = new ScratchFolder();
  private daemon: ChildProcess | undefined;

  private constructor(readonly port: number) {}

  /** `settings` are further lines of its config. Its MaxStartups is sshd's own. */
  static async start(settings: string[] = [], keyType = "ed25519"): Promise<Sshd> {
    const sshd = new Sshd(await freePort());
    try {
      await sshd.launch(settings, keyType);
      return sshd;
    } catch (error) {
      // Another test can take the port before sshd does.
      if (String(error).includes("Address already in use")) return Sshd.start(settings, keyType);
      throw error;
    }
  }

  get target(): string {
    return `ssh://${userInfo().username}@127.0.0.1:${this.port}`;
  }

  /** The client's command. With any key but `client`, the login is refused. */
  command(key = "client"): string {
    return `ssh -F ${this.files.path("ssh_config")} -i ${this.files.path(key)}`;
  }

  /** The client's config, for one that holds more: any host is this sshd. */
  get clientConfig(): string {
    const settings = [
      "Host *",
      "HostName 127.0.0.1",
      `Port ${this.port}`,
      `IdentityFile ${this.files.path("client")}`,
    ];
    return `${settings.join("\n")}\n${this.files.read("ssh_config")}`;
  }

  /** From the next login on, `bin` is first on PATH and `sh` is that shell. */
  serve(bin: string, shell: string): void {
    const program = execFileSync("sh", ["-c", `command -v ${shell}`], { encoding: "utf8" }).trim();
    this.files.write(
      "shell/sh",
      `#!/bin/sh\necho $$ > ${this.files.path("shell.pid")}\nexec ${program} "$@"\n`,
      0o755,
    );
    const login = `printf 'Last login: never\\nname = wwid\\n(c) Copyright, without a line feed'
PATH=${bin}:${this.files.path("shell")}:/usr/bin:/bin
eval "exec $SSH_ORIGINAL_COMMAND"
`;
    this.files.write("login", login);
  }

  stop(): void {
    this.daemon?.kill();
  }

  private async launch(more: string[], keyType: string): Promise<void> {
    const { files, port } = this;
    for (const key of ["host", "client", "stranger"])
      execFileSync("ssh-keygen", ["-q", "-t", keyType, "-N", "", "-f", files.path(key)]);
    files.write("banner", "Authorised use only.\n");
    files.write("known_hosts", `[127.0.0.1]:${port} ${files.read("host.pub")}`);
    files.write(
      "ssh_config",
      `UserKnownHostsFile ${files.path("known_hosts")}\nIdentitiesOnly yes\nIdentityAgent none\n`,
    );
    const settings = [
      ...more,
      `ListenAddress 127.0.0.1:${port}`,
      `HostKey ${files.path("host")}`,
      `AuthorizedKeysFile ${files.path("client.pub")}`,
      `Banner ${files.path("banner")}`,
      `ForceCommand exec /bin/sh ${files.path("login")}`,
      // Keeps the user's own start-up files out of it.
      `SetEnv HOME=${files.folder}`,
      ...["PidFile none", "StrictModes no", "PasswordAuthentication no", "KbdInteractiveAuthentication no"],
      // A locked account, as root's often is in a container, can log in only through PAM.
      `UsePAM ${process.getuid?.() === 0 ? "yes" : "no"}`,
    ];
    const args = ["-D", "-e", "-f", files.write("sshd_config", `${settings.join("\n")}\n`)];
    // From 9.8, sshd bars an address after failed logins, and all tests have one address. Older ones refuse the option.
    const noPenalties = ["-o", "PerSourcePenalties=no"];
    if (spawnSync(SSHD, ["-t", ...args, ...noPenalties]).status === 0) args.push(...noPenalties);
    const daemon = spawn(SSHD, args);
    this.daemon = daemon;
    let log = "";
    await new Promise<void>((listening, fail) => {
      daemon.on("error", fail).on("close", () => fail(new Error(`sshd did not start: ${log}`)));
      daemon.stderr.on(
        "data",
        (chunk: Buffer) => (log += chunk.toString()).includes("Server listening") && listening(),
      );
    });
  }
}
