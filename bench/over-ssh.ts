// The cases that go through a real sshd on 127.0.0.1.
import type { Plan } from "../src/generated/plan.js";
import type { SimState } from "../src/generated/sim-host.js";
import { KEEP_FREED_MEMORY } from "../src/host/ssh/process.js";
import { commandLine } from "../src/scsimgr/quoting.js";
import { useReads } from "../src/scsimgr/reads.js";
import { deviceFile } from "../src/sim/devices.js";
import { ScratchFolder } from "../test/support/scratch-folder.js";
import { ServedHost } from "../test/support/served-host.js";
import { Sshd } from "../test/support/sshd.js";
import { EACH_LUN, hostOf, scsicfg, TUNING } from "./hosts.js";
import { atMost, compared, type Contender, race, type Row } from "./measure.js";
import { slowLine } from "./slow-line.js";

const ROUNDS = 7;

const readsUse = (argv: string[]): boolean =>
  Object.values(useReads).some(({ words }) => commandLine(words) === commandLine(argv));

interface Rig {
  space: ScratchFolder;
  host: ServedHost;
  sshd: Sshd;
  /** Feeds a file to `sh` on the host. */
  bare: (file: string) => Contender;
  ssh: string;
}

async function withRig(
  state: SimState,
  yaml: string,
  measure: (rig: Rig) => Promise<Row[]>,
  roundTripMs = 0,
): Promise<Row[]> {
  const [sshd, host] = await Promise.all([Sshd.start(), ServedHost.start(state)]);
  const space = new ScratchFolder({ "scsicfg.yaml": yaml });
  sshd.serve(host.bin, "dash");
  const line = roundTripMs > 0 ? await slowLine(sshd.port, roundTripMs) : undefined;
  const target = sshd.target.replace(/\d+$/, String(line?.port ?? sshd.port));
  const command = `${sshd.command()} -o HostKeyAlias=[127.0.0.1]:${sshd.port}`;
  // The rivals' ssh gets the same tuning as ours.
  Object.assign(space.env, KEEP_FREED_MEMORY, {
    SCSICFG_SSH_COMMAND: command,
    SCSICFG_TARGET: target,
  });
  const ssh = `${command} -T -o BatchMode=yes ${target}`;
  try {
    return await measure({
      space,
      host,
      sshd,
      ssh,
      bare: (file) => ({ argv: ["sh", "-c", `${ssh} sh < ${file} > /dev/null`] }),
    });
  } finally {
    line?.stop();
    sshd.stop();
    host.stop();
  }
}

export function largePlan(): Promise<Row[]> {
  return withRig(hostOf(3000), TUNING, async ({ space, host, bare }) => {
    const { stdout: script } = await space.run("snapshot", "--script");
    // This plan reads neither the attributes of lunpaths and ports nor the disks' use, so its rival must not either.
    space.write(
      "collect.sh",
      script.replace(/^ *(scsicfg_read .* all_lpt|path\).*)\n/gm, "").replace(/try_read .* return 0$/gm, ":"),
    );
    const { plan, collector } = await race(space, ROUNDS, {
      plan: { argv: scsicfg("plan") },
      collector: bare("collect.sh"),
    });
    const ofUse = host.calls.filter(readsUse).length;
    return [
      atMost("`plan`, 3,000 LUNs x 4 paths / the bare collector", plan, collector, 1.2),
      {
        work: "Their reads of what the disks are used for",
        measured: String(ofUse),
        target: { text: "0", met: ofUse === 0 },
      },
    ];
  });
}

/** Puts the plan's commands, and nothing else, into writes.sh. */
async function writeBareScript(space: ScratchFolder): Promise<string[]> {
  const { hosts } = JSON.parse((await space.run("plan", "--format", "json")).stdout) as Plan;
  const commands = hosts.flatMap(({ operations }) => operations.map(({ argv }) => commandLine(argv)));
  space.write("writes.sh", `${commands.join("\n")}\n`);
  return commands;
}

export function smallApply(): Promise<Row[]> {
  const yaml =
    "version: 1\nglobal: { saved: { escsi_maxphys: 256 } }\npaths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled }]";
  return withRig(hostOf(3000), yaml, async ({ space, host }) => {
    const prepare = (): void => {
      host.state = hostOf(3000);
      host.calls.length = 0;
    };
    const { apply, plan } = await race(space, ROUNDS, {
      plan: { argv: scsicfg("plan"), prepare },
      apply: { argv: scsicfg("apply", "--yes"), prepare },
    });
    const bulkReads = host.calls.filter((argv) => argv.includes("all_lun")).length;
    return [
      atMost("`apply` of one global value and two disables on 3,000 LUNs / `plan`", apply, plan, 1.26),
      {
        work: "Its calls of `get_attr all_lun`",
        measured: String(bulkReads),
        target: { text: "1", met: bulkReads === 1 },
      },
    ];
  });
}

export function disablesOverSlowLine(): Promise<Row[]> {
  const yaml = "version: 1\npaths: [{ match: { hba: 0/4/1/0 }, state: disabled }]";
  const measure = async ({ space, host, sshd, bare }: Rig): Promise<Row[]> => {
    const { length } = await writeBareScript(space);
    const prepare = (): void => void (host.state = hostOf(500));
    sshd.serve(host.bin, "ksh");
    const { apply, script } = await race(space, 3, {
      apply: { argv: scsicfg("apply", "--yes"), prepare },
      script: { ...bare("writes.sh"), prepare },
    });
    const work = `${length.toLocaleString("en")} disables over a line with an 80 ms round trip / the bare script, under ksh`;
    return [atMost(work, apply, script, 1.4)];
  };
  return withRig(hostOf(500), yaml, measure, 80);
}

export function manyWrites(): Promise<Row[]> {
  return withRig(hostOf(500), EACH_LUN, async ({ space, host, bare }) => {
    const commands = await writeBareScript(space);
    space.write("nothing.sh", "");
    const prepare = (): void => void (host.state = hostOf(500));
    const { apply, script, login } = await race(space, ROUNDS, {
      apply: { argv: scsicfg("apply", "--yes"), prepare },
      script: { ...bare("writes.sh"), prepare },
      login: bare("nothing.sh"),
    });
    return [
      atMost(
        `\`apply\` of ${commands.length} writes / the same commands as a bare script`,
        apply,
        script,
        1.25,
      ),
      {
        work: "One call of the stand-in scsimgr",
        measured: `${((script - login) / commands.length).toFixed(1)} ms`,
      },
      { work: "One ssh login", measured: `${Math.round(login)} ms` },
    ];
  });
}

function playbook(task: object): string {
  return JSON.stringify([
    { hosts: "all", gather_facts: false, tasks: [{ register: "reply", changed_when: false, ...task }] },
  ]);
}

export function rivals(): Promise<Row[]> {
  return withRig(hostOf(100), EACH_LUN, async ({ space, host, sshd, ssh, bare }) => {
    await space.run("apply", "--yes");
    const devices = host.state.luns.map(deviceFile);
    const sharing = (name: string): string =>
      `-o ControlMaster=auto -o ControlPersist=60 -o ControlPath=${space.path(name)}`;
    const check = (device: string): string => `scsimgr get_attr -D ${device} -a max_q_depth`;
    const loop = (run: string): string =>
      `for lun in ${devices.join(" ")}; do case $(${run}) in *'saved = 16'*) ;; *) exit 1 ;; esac; done\n`;
    space.write(
      "each.yml",
      playbook({ raw: check("{{ item }}"), loop: devices, failed_when: "'saved = 16' not in reply.stdout" }),
    );
    space.write(
      "bulk.yml",
      playbook({
        raw: "scsimgr get_attr all_lun -a max_q_depth",
        failed_when: "reply.stdout.count('saved = 16') != 100",
      }),
    );
    space.write(
      "loop.sh",
      loop(`${ssh.replace(" -T", ` ${sharing("loop")} -T`)} ${check("$lun")} 2>/dev/null`),
    );
    space.write("remote-loop.sh", loop(check("$lun")));
    Object.assign(space.env, {
      LC_ALL: "C.UTF-8",
      ANSIBLE_HOME: space.path("ansible"),
      ANSIBLE_SSH_ARGS: `${sshd.command().replace(/^ssh /, "")} -p ${sshd.port} ${sharing("play")}`,
    });
    // Every run pays for one login, as scsicfg does.
    const loggingOut = (command: string, socket: string): Contender => ({
      argv: [
        "sh",
        "-ec",
        `${command}; ssh -F /dev/null -o ControlPath=${space.path(socket)} -O exit 127.0.0.1`,
      ],
    });
    const play = (file: string): Contender => loggingOut(`ansible-playbook -i 127.0.0.1, ${file}`, "play");
    const times = await race(space, 5, {
      plan: { argv: scsicfg("plan", "--detailed-exitcode") },
      each: play("each.yml"),
      bulk: play("bulk.yml"),
      loop: loggingOut("sh loop.sh", "loop"),
      remoteLoop: bare("remote-loop.sh"),
    });
    return [
      compared(
        "Ansible, a check for each of 100 LUNs / `plan` with nothing to change",
        times.each,
        times.plan,
      ),
      compared("Ansible, one bulk read / that `plan`", times.bulk, times.plan),
      compared(
        "A shell loop, an ssh call for each LUN over a shared connection / that `plan`",
        times.loop,
        times.plan,
      ),
      compared("The same loop run on the host, in one ssh call / that `plan`", times.remoteLoop, times.plan),
    ];
  });
}
