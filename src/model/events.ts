// Where a run takes place: in CI or not, and whether the GitHub event makes it unsafe to run the user's commands.

/**
 * These run with the repository's secrets and a token that can write, on behalf of a pull request that may come from
 * anyone.
 */
export const isPrivileged = (event: string): boolean =>
  ["pull_request_target", "workflow_run", "issue_comment"].includes(event);

/** Azure Pipelines and Jenkins do not set `CI`. */
export const isCi = (env: NodeJS.ProcessEnv): boolean => Boolean(env.CI || env.TF_BUILD || env.JENKINS_URL);
