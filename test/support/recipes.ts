import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { parse } from "yaml";
import { artifactFolder, MOCK, STATE } from "./ci-mock.js";
import { COMMAND, ROOT } from "./scratch-folder.js";
import { Workspace } from "./workspace.js";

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
    ? Object.values(file.jobs).flatMap(({ steps }) => steps.flatMap(({ run }) => run ?? []))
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

interface Run {
  id: number;
  sha: string;
  branch: string;
  request?: number;
  jobs: string[];
  /** Whether the service has deleted its artifacts. */
  expired?: boolean;
  result: "green" | "red" | "cancelled" | "running";
}

interface Request {
  number: number;
  branch: string;
  base: string;
  head: string;
  /** The commits for which the service lists this request. */
  commits: string[];
  state: "open" | "closed" | "merged";
  method?: "merge" | "squash" | "rebase";
  mergedAs?: string;
}

interface State {
  requests: Request[];
  runs: Run[];
  comments: { id: number; request: number; author: { id: number; login: string }; body: string }[];
  /** A call whose "METHOD path" matches `on` gets this reply, or else HTTP 500. */
  faults: { on: string; reply?: unknown }[];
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
  state: State = { requests: [], runs: [], comments: [], faults: [] };

  constructor(readonly service: Service) {
    cpSync(`${ROOT}/examples/fleet`, this.space.folder, { recursive: true });
    this.space.withCommandOnPath();
    for (const tool of ["gh", "curl"])
      this.command(tool, `exec '${process.execPath}' '${MOCK}' ${tool} "$@"`);
    this.command("npm", "exit 0");
  }

  /** Returns what brings this moment back. It does so in place, since a saved plan has the hosts' full paths. */
  checkpoint(): () => void {
    const saved = new Workspace().folder;
    cpSync(this.space.folder, saved, { recursive: true });
    const memory = structuredClone({ state: this.state, files: this.files });
    return () => {
      rmSync(this.space.folder, { recursive: true });
      cpSync(saved, this.space.folder, { recursive: true });
      Object.assign(this, structuredClone(memory));
    };
  }

  command(name: string, script: string): void {
    this.space.write(`command/${name}`, `#!/bin/sh\n${script}\n`, 0o755);
  }

  request(number: number): Request {
    return this.state.requests.find((request) => request.number === number)!;
  }

  latestRun(number: number): Run {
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

  /** Returns the commit that the target branch moves to. */
  merge(number: number, method: Request["method"] = "merge"): string {
    const request = this.request(number);
    const mergedAs = method === "rebase" && this.service === "GitLab" ? request.head : `${method}${number}`;
    Object.assign(request, { state: "merged", method, mergedAs }).commits.push(mergedAs);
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
    return this.space.read(`${artifactFolder(this.state.runs.at(-1)!.id, "drift")}/drift.html`);
  }

  private async run(jobs: string[], trigger: Omit<Run, "id" | "jobs" | "result">): Promise<Outcome> {
    const run: Run = { id: 100 + this.state.runs.length, ...trigger, jobs, result: "running" };
    this.state.runs.push(run);
    this.space.write(STATE, JSON.stringify(this.state));
    const outcome = { green: true, log: "" };
    for (const job of jobs) {
      if (!outcome.green && !this.runsAfterFailure(job)) continue;
      this.checkOut();
      const own = { green: true, log: "" };
      await (this.service === "GitHub" ? this.githubJob(job, run, own) : this.gitlabJob(job, run, own));
      outcome.green &&= own.green;
      outcome.log += own.log;
    }
    this.state.comments = JSON.parse(this.space.read(STATE)).comments;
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

  private async githubJob(name: string, run: Run, outcome: Outcome): Promise<void> {
    const file = recipe("GitHub");
    const context = {
      "github.token": "token",
      "github.repository": "acme/storage",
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
        this.keep(path, `${artifactFolder(run.id, artifact)}/${isFile ? path : ""}`);
      }
      if (!step.run) continue;
      const declared = Object.entries<string>({ ...file.env, ...step.env });
      const env = {
        GITHUB_REPOSITORY: "acme/storage",
        GITHUB_SHA: run.request ? `testmerge${run.request}` : run.sha,
        GITHUB_PATH: this.space.path(".ci/path"),
        GITHUB_STEP_SUMMARY: this.space.path(".ci/summary.md"),
        ...Object.fromEntries(declared.map(([key, value]) => [key, expand(value)])),
      };
      if ((await this.bash(flags, expand(step.run), env, outcome)) !== 0) outcome.green = false;
    }
  }

  private async gitlabJob(name: string, run: Run, outcome: Outcome): Promise<void> {
    const file = recipe("GitLab");
    const job = file[name];
    const earlier = this.space.path(`.ci/artifacts/${run.id}`);
    for (const other of existsSync(earlier) ? readdirSync(earlier) : [])
      this.keep(artifactFolder(run.id, other), ".");
    const env = {
      CI_API_V4_URL: "mock:/api/v4",
      CI_PROJECT_ID: 7,
      CI_DEFAULT_BRANCH: "main",
      CI_COMMIT_SHA: run.sha,
      READ_API_TOKEN: "token",
      ...(run.request && { CI_MERGE_REQUEST_IID: run.request }),
    };
    const status = await this.bash(["-eo", "pipefail"], gitlabScript(file, job), env, outcome);
    if (status !== 0) outcome.green = false;
    if (status === 0 || job.artifacts.when === "always")
      for (const path of job.artifacts.paths) this.keep(path, `${artifactFolder(run.id, name)}/${path}`);
  }
}

function unsupported(expression: string): never {
  throw new Error(`The mock service cannot evaluate ${expression}`);
}
