import { expect, test } from "vitest";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

// Types into a real bash and a real zsh on a terminal, and reads the page in man.
const SHARE = `${ROOT}/dist/share`;

/** What is typed, and the arguments that the command then gets. */
const LINES = [
  ["pl\t--det\t--format j\t", "plan|--detailed-exitcode|--format|json"],
  ["drift --format=nag\t", "drift|--format=nagios"],
  ["drift --qu\t--fail-on expired,path-un\t", "drift|--quiet|--fail-on|expired,path-unhealthy"],
  ["apply --allow la\t", "apply|--allow|last-path"],
  ["plan -f my\t", "plan|-f|my site.yaml"],
  ["plan -t si\tla\t", "plan|-t|sim:lab.json"],
  ["plan --target=snapshot:ni\td\t", "plan|--target=snapshot:nightly/db01.snapshot"],
  ["drift --report ht\tla\t", "drift|--report|html=lab.json"],
  ["show -t ssh://root@db01 --sudo po\t", "show|-t|ssh://root@db01|--sudo|ports"],
  ["show -f show lu\t", "show|-f|show|luns"],
  ["sim fail-\tla\t0/2/1/0 --una\t", "sim|fail-path|lab.json|0/2/1/0|--unauthenticated"],
  ["history lab.json la\t", "history|lab.json|lab.json"],
  ["plan --limit la\t", "plan|--limit|la"],
  ["plan -f - < la\t--format j\t", "plan|-f|-|--format|json"],
  ["completion z\t", "completion|zsh"],
];

test.each([
  ["bash --norc -i", "source <(command scsicfg completion bash)"],
  ["bash --norc -i", `source ${SHARE}/bash-completion/completions/scsicfg`],
  ["zsh -f -i", "autoload -U compinit; compinit -u -D; source <(command scsicfg completion zsh)"],
  ["zsh -f -i", `fpath=(${SHARE}/zsh/site-functions $fpath); autoload -U compinit; compinit -u -D`],
])("%s completes after: %s", async (shell, setup) => {
  const space = new Workspace({
    "my site.yaml": "",
    "lab.json": "",
    "nightly/db01.snapshot": "",
  }).withCommandOnPath();
  Object.assign(space.env, { HOME: space.folder, TERM: "vt100" });
  const typed = [
    setup,
    `scsicfg() { local IFS='|'; echo "$*" >> args; }`,
    ...LINES.map(([line]) => `scsicfg ${line}`),
    "exit",
  ];
  space.write("keys", `${typed.join("\n")}\n`);
  // The input stays open, since its end would overtake the keys.
  await space.shell(`mkfifo keyboard; cat keys > keyboard & script -qec '${shell}' screen 0<> keyboard`);
  expect(space.read("args").trimEnd().split("\n")).toEqual(LINES.map(([, args]) => args));
});

test("the man page is well formed, fits 80 columns, and has every command and flag of the help", async () => {
  const space = new Workspace().withCommandOnPath();
  expect(await space.shell(`mandoc -T lint -W warning ${SHARE}/man/man1/scsicfg.1`)).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  const { stdout: page, stderr } = await space.shell(
    `MANPATH=${SHARE}/man MANWIDTH=80 LC_ALL=C.UTF-8 man --warnings scsicfg`,
  );
  expect([stderr, page.split("\n").filter((line) => line.length > 80)]).toEqual(["", []]);
  const commandsOf = async (...path) =>
    /^Commands:\n([^]*?)\n\n/m
      .exec((await space.call(...path, "--help").finished).stdout)[1]
      .match(/(?<=^ {2})(?!help)[\w-]+/gm)
      .map((name) => [...path, name]);
  const sections = page.split(/^ {3}(?=scsicfg )/m);
  for (const path of [...(await commandsOf()), ...(await commandsOf("sim"))]) {
    const section = sections.find((text) => text.startsWith(`scsicfg ${path.join(" ")} [`));
    const flags =
      (await space.call(...path, "--help").finished).stdout.match(/(?<=^ {2}(-\w, )?)--(?!help)[\w-]+/gm) ??
      [];
    expect([path, section !== undefined, flags.filter((flag) => !section.includes(flag))]).toEqual([
      path,
      true,
      [],
    ]);
  }
});
