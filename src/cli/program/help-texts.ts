import type { Command } from "commander";

/** For the help and the man page, by command. Each line follows `scsicfg`. */
const EXAMPLES: Record<string, string[]> = {
  plan: [
    "plan --target ssh://root@db01",
    "plan --out plan.json --report markdown=plan.md",
    "plan --format sh --allow enable-lun > change.sh",
  ],
  apply: [
    "apply",
    "apply --plan plan.json --made-from scsicfg.yaml --rollback",
    "apply --yes --limit 'oracle,!db01' --batch 25%",
  ],
  revert: ["revert .scsicfg/apply-20260301T101500Z-4711.jsonl", "revert journal.jsonl --yes --limit db02"],
  probe: ["probe --target ssh://root@db01 --lun disk7 --out probe.txt"],
  drift: [
    "drift",
    "drift --quiet",
    "drift --report html=drift.html --report junit=drift.xml",
    "drift --since snapshot:yesterday --fail-on expired",
    "drift --target snapshot:tonight --max-age 36h --format nagios",
  ],
  history: [
    "history",
    "history journals/ --lun disk4 --attribute max_q_depth",
    "history --after 2027-01-01 --before 2027-04-01 --format csv",
  ],
  import: [
    "import --target ssh://root@db01 --out scsicfg.yaml",
    "import -f hosts.yaml --factor --out scsicfg.yaml",
  ],
  snapshot: [
    "snapshot --target ssh://root@db01 --out db01.snapshot",
    "snapshot --out snapshots/",
    "snapshot --redact --target snapshot:snapshots --out shared/",
    "snapshot --script > collect.sh",
  ],
  explain: ["explain disk4 max_q_depth --stats", "explain oradata-01 --limit db01", "explain lunpath6"],
  doctor: ["doctor --target ssh://ops@db01 --sudo"],
  show: ["show luns --limit oracle", "show ports --target snapshot:snapshots --format csv"],
  "what-if": [
    "what-if",
    "what-if --fabric B --format markdown",
    "what-if --hba db01:0/4/1/0",
    "what-if --target-port 50:06:0e:80:06:d7:f9:00",
  ],
  scsicfg: ["init", "plan", "apply", "doctor --target ssh://root@db01"],
  init: ["init site"],
  validate: ["validate", "validate -f fleet/scsicfg.yaml"],
  sim: [
    "sim create lab.sim.json --disks 40",
    "sim run lab.sim.json scsimgr set_attr -a escsi_maxphys=256",
    "sim create twin.sim.json --from ssh://root@db01",
    "sim reboot lab.sim.json",
    "plan --target sim:lab.sim.json",
  ],
  completion: [
    "completion bash > /etc/bash_completion.d/scsicfg",
    "completion zsh > /usr/local/share/zsh/site-functions/_scsicfg",
  ],
};

export function examplesOf(command: Command): string[] {
  return (EXAMPLES[command.name()] ?? []).map((line) => `scsicfg ${line}`);
}

export const EXIT_MEANINGS = [
  ["0", "Done, or in sync."],
  ["1", "An error, on any host."],
  ["2", "Drift, a finding that --fail-on names, or changes with --detailed-exitcode."],
] as const;
