import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { parse } from "yaml";
import { COMMAND, ROOT } from "../scratch-folder.js";
import { Workspace } from "../workspace.js";
import { GITHUB_API } from "./github-api.js";
import { GITLAB_API } from "./gitlab-api.js";
import { artifactFolder, type CiRun, type PullRequest, serveApi, type ServiceState } from "./service.js";

export const RECIPES = { GitHub: "github-actions.yml", GitLab: "gitlab-ci.yml" };
export type Service = keyof typeof RECIPES;

export const recipe = (service: Service) =>
  parse(readFileSync(`${ROOT}/examples/ci/${RECIPES[service]}`, "utf8"));

const NIGHTLY_JOBS = { GitHub: ["drift"], GitLab: ["record", "drift"] };

/** GitLab runs before_script and script in one shell. */
const gitlabScript = (file, job): string =>
  [...(job.before_script ?? file.default.before_script), ...job.script].join("\n");

/** Every script that the service would hand to a shell. */
export function shellScripts(service: Service): string[] {
  const file = recipe(service);
  return service === "GitHub"
    ? Object.values(file.jobs).flatMap(({ steps }) =>
        steps.flatMap(({ run }) => run?.replace('eval "$HELPERS"', () => file.env.HELPERS) ?? []),
      )
    : Object.values(file).flatMap((job) => (job.script ? gitlabScript(file, job) : []));
}

/** Puts a `scsicfg` on the PATH whose clock is this many hours ahead. */
export function setClock(space: Workspace, hours: number): void {
  const clock = space.write(
    "command/clock.cjs",
    `const real = Date.now;
    const now = () => real() + ${hours} * 3600_000;
    Date = new Proxy(Date, { construct: (Real, args) => new Real(...(args.length ? args : [now()])) });
    Date.now = now;`,
  );
  space.write(
    "command/scsicfg",
    `#!/bin/sh\nexec '${process.execPath}' -r '${clock}' '${COMMAND}' "$@"\n`,
    0o755,
  );
}

/** Makes a simulated host unreadable, and returns what brings it back. */
export function takeDown(space: Workspace, host: string): () => void {
  const file = `hosts/${host}.sim.json`;
  const text = space.read(file);
  space.write(file, "down");
  return () => void space.write(file, text);
}

export interface Outcome {
  green: boolean;
  log: string;
}

/** A copy of examples/fleet on a mock CI service, which runs the recipe's own steps. */
export class Repository {
  readonly space = new Workspace();
  /** Files that the next jobs check out, on top of the example's. */
  files: Record<string, string> = {};
  /** The SSH_KEY of each environment. */
  secrets: Record<string, string>;
  state: ServiceState = { requests: [], runs: [], comments: [], faults: [] };

  constructor(readonly service: Service) {
    cpSync(`${ROOT}/examples/fleet`, this.space.folder, { recursive: true });
    this.space.withCommandOnPath();
    Object.assign(
      this.space.env,
      serveApi(service === "GitHub" ? GITHUB_API : GITLAB_API, this.space, () => this.state),
    );
    delete this.space.env.SSH_AUTH_SOCK;
    execFileSync("ssh-keygen", [
      "-q",
      "-t",
      "ed25519",
      "-N",
      "",
      "-C",
      "ci-key",
      "-f",
      this.space.path("command/key"),
    ]);
    this.secrets = {
      storage: this.space.read("command/key").trim(),
      "storage-read": this.space.read("command/key"),
    };
    this.command("sleep", 'echo "$1" >> .ci/pauses');
    this.command("npm", "exit 0");
  }

  /** Returns what brings this moment back. It does so in place, since a saved plan has the hosts' full paths. */
  checkpoint(): () => void {
    const saved = new Workspace().folder;
    cpSync(this.space.folder, saved, { recursive: true });
    const memory = structuredClone({ state: this.state, files: this.files, secrets: this.secrets });
    return () => {
      rmSync(this.space.folder, { recursive: true });
      cpSync(saved, this.space.folder, { recursive: true });
      Object.assign(this, structuredClone(memory));
    };
  }

  command(name: string, script: string): void {
    this.space.write(`command/${name}`, `#!/bin/sh\n${script}\n`, 0o755);
  }

  request(number: number): PullRequest {
    return this.state.requests.find((request) => request.number === number)!;
  }

  latestRun(number: number): CiRun {
    return this.state.runs.findLast(({ request }) => request === number)!;
  }

  comments(number: number): string[] {
    return this.state.comments.filter(({ request }) => request === number).map(({ body }) => body);
  }

  hosts(): string[] {
    return readdirSync(this.space.path("hosts"))
      .filter((name) => name.endsWith(".sim.json"))
      .map((name) => this.space.read(`hosts/${name}`));
  }

  /** Pushes a commit to a request, which it opens if need be, and runs the plan job. */
  push(number: number, sha: string, branch = `change-${number}`): Promise<Outcome> {
    if (!this.request(number))
      this.state.requests.unshift({ number, branch, base: "main", head: sha, commits: [], state: "open" });
    this.request(number).head = sha;
    this.request(number).commits.push(sha);
    return this.run(["plan"], { sha, branch, request: number });
  }

  /** A time after every attempt so far. */
  get now(): number {
    return Math.max(0, ...this.state.runs.flatMap(({ attempts }) => attempts)) + 10;
  }

  /** The seconds for which the jobs have paused. */
  get paused(): number {
    const lines = existsSync(this.space.path(".ci/pauses"))
      ? this.space.read(".ci/pauses").trim().split("\n")
      : [];
    return lines.reduce((sum, seconds) => sum + Number(seconds), 0);
  }

  /** Returns the commit that the target branch moves to. */
  merge(number: number, method: PullRequest["method"] = "merge"): string {
    const request = this.request(number);
    const mergedAs = method === "rebase" && this.service === "GitLab" ? request.head : `${method}${number}`;
    Object.assign(request, { state: "merged", method, mergedAs }).commits.push(mergedAs);
    if (request.base === "main") this.state.tip = mergedAs;
    return mergedAs;
  }

  apply(sha: string): Promise<Outcome> {
    return this.run(["apply"], { sha, branch: "main" });
  }

  /** The whole run of a push to main, of which `apply` is only the first job. */
  applyAndRecord(sha: string): Promise<Outcome> {
    return this.run(["apply", ...NIGHTLY_JOBS[this.service]], { sha, branch: "main" });
  }

  nightly(): Promise<Outcome> {
    return this.run(NIGHTLY_JOBS[this.service], { sha: "night", branch: "main" });
  }

  /** The drift report that the latest run published. */
  report(): string {
    return this.space.read(`${artifactFolder(this.state.runs.at(-1)!.id, 1, "drift")}/drift.html`);
  }

  private run(jobs: string[], trigger: Pick<CiRun, "sha" | "branch" | "request">): Promise<Outcome> {
    this.state.runs.push({
      id: 100 + this.state.runs.length,
      ...trigger,
      jobs,
      attempts: [],
      result: "running",
    });
    return this.attempt(this.state.runs.at(-1));
  }

  /** Runs the jobs, as a first attempt or as "Re-run failed jobs" and "Retry" do. */
  async attempt(run: CiRun): Promise<Outcome> {
    run.attempts.push(this.now);
    const outcome = { green: true, log: "" };
    for (const job of run.jobs) {
      if (!outcome.green && !this.runsAfterFailure(job)) continue;
      this.checkOut();
      const own = { green: true, log: "" };
      await (this.service === "GitHub" ? this.githubJob(job, run, own) : this.gitlabJob(job, run, own));
      outcome.green &&= own.green;
      outcome.log += own.log;
    }
    run.result = outcome.green ? "green" : "red";
    return outcome;
  }

  private runsAfterFailure(job: string): boolean {
    const file = recipe(this.service);
    return this.service === "GitHub"
      ? /!cancelled\(\)|always\(\)/.test(file.jobs[job].if)
      : file[job].rules[0].when === "always";
  }

  /** Only the hosts and the service outlive a job. */
  private checkOut(): void {
    for (const name of readdirSync(this.space.folder))
      if (![".ci", "command", "hosts"].includes(name)) rmSync(this.space.path(name), { recursive: true });
    cpSync(`${ROOT}/examples/fleet`, this.space.folder, { recursive: true, force: false });
    for (const [name, text] of Object.entries(this.files)) this.space.write(name, text);
  }

  private async bash(flags: string[], script: string, env: object, outcome: Outcome): Promise<number | null> {
    const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    const args = [...variables, "bash", ...flags, this.space.write(".ci/step.sh", script)];
    const { status, stdout, stderr } = await this.space.startProgram("env", args).finished;
    outcome.log += stdout + stderr;
    return status;
  }

  private keep(path: string, to: string): void {
    if (existsSync(this.space.path(path)))
      cpSync(this.space.path(path), this.space.path(to), { recursive: true });
  }

  private async githubJob(name: string, run: CiRun, outcome: Outcome): Promise<void> {
    const file = recipe("GitHub");
    const context = {
      "github.token": "token",
      "github.run_attempt": run.attempts.length,
      "secrets.SSH_KEY": this.secrets[file.jobs[name].environment] ?? "",
      "github.event.number": run.request,
      "github.event.pull_request.head.sha": run.sha,
    };
    const expand = (text: string) =>
      text.replace(/\$\{\{ (.*?) \}\}/g, (_, key) => context[key] ?? unsupported(key));
    const flags = file.defaults?.run.shell === "bash" ? ["--noprofile", "--norc", "-eo", "pipefail"] : ["-e"];
    for (const step of file.jobs[name].steps) {
      if (step.if && !["always()", "${{ !cancelled() }}"].includes(step.if)) unsupported(step.if);
      if (!step.if && !outcome.green) continue;
      if (step.uses?.startsWith("actions/upload-artifact@")) {
        const { name: artifact, path } = step.with;
        const isFile = statSync(this.space.path(path), { throwIfNoEntry: false })?.isFile();
        // An empty folder makes no artifact.
        if (!isFile && existsSync(this.space.path(path)) && readdirSync(this.space.path(path)).length === 0)
          continue;
        this.keep(
          path,
          `${artifactFolder(run.id, run.attempts.length, expand(artifact))}/${isFile ? path : ""}`,
        );
      }
      if (!step.run) continue;
      const declared = Object.entries<string>({ ...file.env, ...step.env });
      const env = {
        GITHUB_REPOSITORY: "acme/storage",
        GITHUB_RUN_ATTEMPT: run.attempts.length,
        GITHUB_SHA: run.request ? `testmerge${run.request}` : run.sha,
        RUNNER_TEMP: this.space.path(".ci"),
        GITHUB_PATH: this.space.path(".ci/path"),
        GITHUB_STEP_SUMMARY: this.space.path(".ci/summary.md"),
        ...Object.fromEntries(declared.map(([key, value]) => [key, expand(value)])),
      };
      if ((await this.bash(flags, expand(step.run), env, outcome)) !== 0) outcome.green = false;
    }
  }

  private async gitlabJob(name: string, run: CiRun, outcome: Outcome): Promise<void> {
    const file = recipe("GitLab");
    const job = file[name];
    const key = this.secrets[job.environment?.name];
    const earlier = this.space.path(artifactFolder(run.id, run.attempts.length));
    for (const other of existsSync(earlier) ? readdirSync(earlier) : [])
      this.keep(artifactFolder(run.id, run.attempts.length, other), ".");
    const env = {
      CI_API_V4_URL: "http://gitlab.localhost/api/v4",
      CI_PROJECT_ID: 7,
      CI_PIPELINE_ID: run.id,
      CI_DEFAULT_BRANCH: "main",
      CI_COMMIT_SHA: run.sha,
      READ_API_TOKEN: "token",
      ...(key !== undefined && { SSH_KEY: this.space.write(".ci/key", key) }),
      ...(run.request && { CI_MERGE_REQUEST_IID: run.request }),
    };
    const status = await this.bash(["-eo", "pipefail"], gitlabScript(file, job), env, outcome);
    if (status !== 0) outcome.green = false;
    if (status === 0 || job.artifacts.when === "always")
      for (const path of job.artifacts.paths)
        this.keep(path, `${artifactFolder(run.id, run.attempts.length, name)}/${path}`);
  }
}

function unsupported(expression: string): never {
  throw new Error(`The mock service cannot evaluate ${expression}`);
}
