// Other releases of Node.js, from conda-forge, and of npm, from the npm registry, in scratch folders.
import { expect } from "vitest";
import { Workspace } from "./workspace.js";

/** The first is conda-forge's oldest build that package.json allows. */
const NODE = { 20: "20.19.3", 22: "22.22.3", 24: "24.16.0" };
const NPM = { 10: "10.9.11", 11: "11.19.1", 12: "12.2.3" };

const folders = new Map<string, Promise<string>>();

/** A folder that holds only a link to `file`, which the shell text `fetch` makes. */
async function install(command: string, file: string, fetch: string): Promise<string> {
  const space = new Workspace();
  const fetched = await space.shell(`${fetch}\nmkdir bin && ln -s ../${file} bin/${command}`);
  expect(fetched.status, `${fetch}\n${fetched.stderr}`).toBe(0);
  return space.path("bin");
}

async function putOnPath(space: Workspace, command: string, file: string, fetch: string): Promise<void> {
  if (!folders.has(fetch)) folders.set(fetch, install(command, file, fetch));
  const folder = await folders.get(fetch);
  space.env.PATH = `${folder}:${space.env.PATH}`;
}

export async function useNode(space: Workspace, major: number): Promise<void> {
  // With a root of its own, micromamba shares no package cache with another test.
  const fetch = `micromamba create --yes --root-prefix "$PWD/root" --prefix "$PWD/node" \\
    --override-channels --channel conda-forge nodejs=${NODE[major]}`;
  await putOnPath(space, "node", "node/bin/node", fetch);
  expect((await space.shell("node --version")).stdout).toBe(`v${NODE[major]}\n`);
}

/** Its global installs go to the workspace's `global`, whose commands are on the PATH. */
export async function useNpm(space: Workspace, major: number): Promise<void> {
  // npm 12 does not run on Node.js 20.
  if (major === 12) await useNode(space, 24);
  const fetch = `tar xzf "$(npm pack --silent --prefer-offline npm@${NPM[major]})"`;
  await putOnPath(space, "npm", "package/bin/npm-cli.js", fetch);
  Object.assign(space.env, {
    npm_config_prefix: space.path("global"),
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
    PATH: `${space.path("global/bin")}:${space.env.PATH}`,
  });
  expect((await space.shell("npm --version")).stdout).toBe(`${NPM[major]}\n`);
}
