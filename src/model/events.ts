// The events under which no command of the user's may run.

/** These run with the repository's secrets and a writing token, on behalf of a pull request that may come from anyone. */
export const isPrivileged = (event: string): boolean =>
  ["pull_request_target", "workflow_run", "issue_comment"].includes(event);
