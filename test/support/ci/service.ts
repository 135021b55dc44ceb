// What the mocks of GitHub and GitLab share. The real gh and curl reach them through a Unix socket.
import { createServer } from "node:http";
import { text as textOfStream } from "node:stream/consumers";
import { Workspace } from "../workspace.js";

export interface CiRun {
  id: number;
  sha: string;
  branch: string;
  request?: number;
  fork?: boolean;
  jobs: string[];
  /** When each attempt began, in minutes. */
  attempts: number[];
  /** Whether the service has deleted its artifacts. */
  expired?: boolean;
  result: "green" | "red" | "cancelled" | "running";
}

export interface PullRequest {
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

export interface ServiceState {
  requests: PullRequest[];
  runs: CiRun[];
  /** The latest commit of main. */
  tip?: string;
  comments: { id: number; request: number; author: { id: number; login: string }; body: string }[];
  /** A call whose "METHOD path" matches `on` gets this reply, or else HTTP 500. With `times`, only so many calls do. */
  faults: { on: string; reply?: unknown; times?: number }[];
  /** Turns around each list for which the service promises no order. */
  reversed?: boolean;
}

class HttpError extends Error {}

export function refuse(status: number): never {
  throw new HttpError(String(status));
}

export const artifactFolder = (run: number, attempt: number, name = "") =>
  `.ci/artifacts/${run}/${attempt}/${name}`;

/** One request, with what a route needs to answer it. */
export class ApiCall {
  readonly headers: Record<string, string> = {};
  status = 200;

  constructor(
    readonly state: ServiceState,
    readonly space: Workspace,
    readonly url: URL,
    readonly sent: { headers: object; body: string },
  ) {}

  query = (name: string) => this.url.searchParams.get(name);
  run = (id) => this.state.runs.find((run) => run.id === Number(id)) ?? refuse(404);
  requestsWith = (sha) => this.unordered(this.state.requests.filter(({ commits }) => commits.includes(sha)));
  commentsOn = (number) => this.state.comments.filter(({ request }) => request === Number(number));
  unordered = (items) => (this.state.reversed ? items.toReversed() : items);

  page(items, usual: number) {
    const [size, number] = [
      Math.min(Number(this.query("per_page") ?? usual), 100),
      Number(this.query("page") ?? 1),
    ];
    const next = new URL(this.url);
    next.searchParams.set("page", String(number + 1));
    if (items.length > number * size) this.headers.link = `<${next}>; rel="next"`;
    return items.slice((number - 1) * size, number * size);
  }

  addComment(request, author, body, longest) {
    const { comments } = this.state;
    comments.push({
      id: 9000 + comments.length,
      request: Number(request),
      author,
      body: checkedBody(body, longest),
    });
    return { id: comments.at(-1).id };
  }

  /** Lets a token edit anyone's comment, so that a recipe that picks the wrong one is seen to. */
  editComment(id, body, longest) {
    (this.state.comments.find((comment) => comment.id === Number(id)) ?? refuse(404)).body = checkedBody(
      body,
      longest,
    );
    return { id: Number(id) };
  }
}

const checkedBody = (body, longest) => (body && [...body].length <= longest ? body : refuse(422));

export interface MockApi {
  /** What stands before each route's path. */
  prefix: RegExp;
  admits: (headers) => boolean;
  /** By a pattern for "METHOD path". */
  routes: Record<string, (call: ApiCall, ...parts: string[]) => unknown>;
}

function answer({ prefix, admits, routes }: MockApi, method: string, call: ApiCall) {
  const line = `${method} ${call.url.pathname.replace(prefix, "")}`;
  if (!admits(call.sent.headers)) refuse(401);
  const fault = call.state.faults.find(({ on, times }) => times !== 0 && new RegExp(on).test(line));
  if (fault?.times) fault.times--;
  if (fault) return "reply" in fault ? fault.reply : refuse(500);
  for (const [pattern, route] of Object.entries(routes)) {
    const match = new RegExp(`^${pattern}$`).exec(line);
    if (match) return route(call, ...match.slice(1));
  }
  return refuse(404);
}

/** Starts to serve, and gives the variables that lead gh and curl to it. */
export function serveApi(api: MockApi, space: Workspace, state: () => ServiceState): NodeJS.ProcessEnv {
  const home = new Workspace();
  createServer(async (request, response) => {
    const { method, headers, url } = request;
    const call = new ApiCall(state(), space, new URL(url, `http://${headers.host}`), {
      headers,
      body: await textOfStream(request),
    });
    let reply;
    try {
      reply = answer(api, method, call);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      [call.status, reply] = [Number(error.message), { message: "Refused" }];
    }
    const isRaw = typeof reply === "string" || reply instanceof Uint8Array;
    response.writeHead(call.status, {
      "content-type": isRaw ? "application/octet-stream" : "application/json",
      ...call.headers,
    });
    response.end(isRaw ? reply : JSON.stringify(reply));
  })
    .listen(home.path("socket"))
    .unref();
  home.write("config.yml", `version: "1"\nhttp_unix_socket: ${home.path("socket")}\n`);
  home.write(".curlrc", `unix-socket = "${home.path("socket")}"\nnoproxy = "*"\n`);
  return {
    GH_CONFIG_DIR: home.folder,
    GH_HOST: "github.localhost",
    GH_NO_UPDATE_NOTIFIER: "1",
    CURL_HOME: home.folder,
  };
}
