import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ApiCall, artifactFolder, type CiRun, type MockApi, refuse } from "./service.js";

export const GITHUB_BOT = { id: 41, login: "github-actions[bot]" };

const timeAt = (minutes) => new Date(Date.UTC(2027, 0, 1, 0, minutes)).toISOString().replace(".000", "");

/** Those of every attempt stay, also under one name. Their ids fall as time goes on, so that an id tells no age. */
function artifactsOf({ space }: ApiCall, run: CiRun) {
  return run.attempts.flatMap((start, index) => {
    const folder = space.path(artifactFolder(run.id, index + 1));
    return (existsSync(folder) ? readdirSync(folder) : []).map((name, place) => ({
      id: 900_000 - run.id * 100 - index * 10 - place,
      name,
      folder: join(folder, name),
      created_at: timeAt(start + 1),
      expired: run.expired ?? false,
      workflow_run: {
        id: run.id,
        head_branch: run.branch,
        repository_id: 7,
        head_repository_id: run.fork ? 8 : 7,
      },
    }));
  });
}

const allArtifacts = (call) => call.state.runs.flatMap((run) => artifactsOf(call, run));

/** An empty filter is no filter. */
const fits = (call, filter, value) => [null, "", value].includes(call.query(filter));

function artifactList(call, artifacts) {
  return {
    artifacts: call.page(call.unordered(artifacts.filter(({ name }) => fits(call, "name", name))), 30),
  };
}

const bodyOf = (call) => JSON.parse(call.sent.body).body;

export const GITHUB_API: MockApi = {
  prefix: /^\/(repos\/acme\/storage\/)?/,
  admits: (headers) => headers.host === "blobs.localhost" || /^\w+ token$/.test(headers.authorization),
  routes: {
    "GET commits/(\\w+)/pulls": (call, sha) =>
      call.page(call.requestsWith(sha), 30).map((request) => ({
        number: request.number,
        state: request.state === "open" ? "open" : "closed",
        merged_at: request.state === "merged" ? timeAt(0) : null,
        // As it will be once the later version is the default.
        ...(call.sent.headers["x-github-api-version"] === "2022-11-28" && {
          merge_commit_sha: request.mergedAs ?? `testmerge${request.number}`,
        }),
        head: { sha: request.head, ref: request.branch },
        base: { ref: request.base },
      })),
    "GET actions/workflows/scsicfg.yml/runs": (call) => {
      const runs = call.state.runs.filter(
        (run) =>
          fits(call, "event", run.request ? "pull_request" : "push") &&
          fits(call, "head_sha", run.sha) &&
          fits(call, "branch", run.branch),
      );
      return {
        workflow_runs: call.page(call.unordered(runs), 30).map((run) => ({
          id: run.id,
          created_at: timeAt(run.attempts[0]),
          run_started_at: timeAt(run.attempts.at(-1)),
          conclusion: { green: "success", red: "failure", cancelled: "cancelled", running: null }[run.result],
        })),
      };
    },
    "GET git/ref/heads/main": ({ state }) => ({ object: { sha: state.tip } }),
    "GET actions/artifacts": (call) => artifactList(call, allArtifacts(call)),
    "GET actions/runs/(\\d+)/artifacts": (call, id) => artifactList(call, artifactsOf(call, call.run(id))),
    "GET actions/artifacts/(\\d+)/zip": (call, id) => {
      Object.assign(call, { status: 302, headers: { location: `http://blobs.localhost/blobs/${id}` } });
      return "";
    },
    "GET blobs/(\\d+)": (call, id) => {
      const { folder, expired } =
        allArtifacts(call).find((artifact) => artifact.id === Number(id)) ?? refuse(404);
      return expired ? refuse(410) : execFileSync("zip", ["-qr", "-", "."], { cwd: folder });
    },
    "GET issues/(\\d+)/comments": (call, number) =>
      call.page(call.commentsOn(number), 30).map(({ id, author, body }) => ({ id, user: author, body })),
    "POST issues/(\\d+)/comments": (call, number) =>
      call.addComment(number, GITHUB_BOT, bodyOf(call), 65_536),
    "PATCH issues/comments/(\\d+)": (call, id) => call.editComment(id, bodyOf(call), 65_536),
  },
};
