// Who is running this. Only the variables named here are ever recorded.
import { userInfo } from "node:os";
import { gitStateOf } from "../files/git-state.js";
import type { Audit } from "../generated/plan.js";
import type { Context } from "../host/context.js";

type Environment = NodeJS.ProcessEnv;

/** By the variable that shows a service. */
const CI_SERVICES: Record<string, (env: Environment) => Pick<Audit, "user" | "job">> = {
  GITHUB_ACTIONS: (env) => ({
    user: env.GITHUB_TRIGGERING_ACTOR || env.GITHUB_ACTOR,
    job:
      env.GITHUB_REPOSITORY &&
      env.GITHUB_RUN_ID &&
      `${env.GITHUB_SERVER_URL ?? "https://github.com"}/${env.GITHUB_REPOSITORY}/actions/runs/${env.GITHUB_RUN_ID}`,
  }),
  GITLAB_CI: (env) => ({ user: env.GITLAB_USER_LOGIN, job: env.CI_JOB_URL }),
  JENKINS_URL: (env) => ({ user: env.BUILD_USER_ID || env.CHANGE_AUTHOR, job: env.BUILD_URL }),
};

export function accountName(env: Environment): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return env.USER;
  }
}

const withoutPassword = (address: string): string => address.replace(/(?<=\/\/)[^/]*@/, "");

export function auditOf({ fs, env }: Context, files: string[], message: string | undefined): Audit {
  const { user, job } = Object.entries(CI_SERVICES).find(([sign]) => env[sign])?.[1](env) ?? {};
  return {
    ...gitStateOf(fs, env, files),
    user: user || env.SUDO_USER || accountName(env),
    job: job ? withoutPassword(job) : undefined,
    message,
  };
}
