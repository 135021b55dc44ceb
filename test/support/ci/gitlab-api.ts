import { existsSync, readFileSync } from "node:fs";
import { ApiCall, artifactFolder, type CiRun, type MockApi, refuse } from "./service.js";

export const GITLAB_BOT = { id: 42, login: "project_7_bot" };

const JOBS = ["plan", "apply", "record", "drift"];
const STATUS = { green: "success", red: "failed", cancelled: "canceled", running: "running" };

const mergeRequest = (request) => ({
  iid: request.number,
  state: request.state === "open" ? "opened" : request.state,
  target_branch: request.base,
  sha: request.head,
  merge_commit_sha: request.method === "merge" ? request.mergedAs : null,
  squash_commit_sha: request.method === "squash" ? request.mergedAs : null,
});

/** With those that were retried, oldest first. A job's id is its run's, with a digit each for its attempt and its name. */
const jobsOf = ({ space }: ApiCall, run: CiRun) =>
  run.attempts.flatMap((_, index) =>
    run.jobs.map((name) => ({
      id: run.id * 100 + (index + 1) * 10 + JOBS.indexOf(name),
      name,
      ref: run.request ? `refs/merge-requests/${run.request}/head` : run.branch,
      tag: false,
      ...(existsSync(space.path(artifactFolder(run.id, index + 1, name))) &&
        !run.expired && { artifacts_file: { filename: "artifacts.zip" } }),
    })),
  );

const bodyOf = (call) => new URLSearchParams(call.sent.body).get("body");

export const GITLAB_API: MockApi = {
  prefix: /^\/api\/v4(\/projects\/7)?\//,
  admits: (headers) => headers["private-token"] === "token",
  routes: {
    "GET user": () => ({ id: GITLAB_BOT.id, username: GITLAB_BOT.login }),
    "GET repository/commits/(\\w+)/merge_requests": (call, sha) =>
      call.page(call.requestsWith(sha), 20).map(mergeRequest),
    "GET repository/branches/main": ({ state }) => ({ commit: { id: state.tip } }),
    "GET merge_requests/(\\d+)": ({ state }, iid) => {
      const run = state.runs.findLast(({ request }) => request === Number(iid));
      return {
        ...mergeRequest(state.requests.find(({ number }) => number === Number(iid)) ?? refuse(404)),
        head_pipeline: run ? { id: run.id, sha: run.sha, status: STATUS[run.result] } : null,
      };
    },
    // Harsher than GitLab, which leaves out retried jobs and sorts the rest.
    "GET pipelines/(\\d+)/jobs": (call, id) => call.unordered(jobsOf(call, call.run(id))),
    "GET jobs": (call) => call.page(call.state.runs.flatMap((run) => jobsOf(call, run)).reverse(), 20),
    "GET jobs/(\\d+)(\\d)(\\d)/artifacts/(.+)": (call, run, attempt, job, file) => {
      const path = call.space.path(`${artifactFolder(run, attempt, JOBS[job])}/${file}`);
      return existsSync(path) && !call.run(run).expired ? readFileSync(path) : refuse(404);
    },
    "GET merge_requests/(\\d+)/notes": (call, iid) =>
      call.page(call.query("sort") === "asc" ? call.commentsOn(iid) : call.commentsOn(iid).toReversed(), 20),
    "POST merge_requests/(\\d+)/notes": (call, iid) => call.addComment(iid, GITLAB_BOT, bodyOf(call), 1e6),
    "PUT merge_requests/\\d+/notes/(\\d+)": (call, id) => call.editComment(id, bodyOf(call), 1e6),
  },
};
