// The environment that a test command gets.

/**
 * Our inputs and state, the tokens of GitHub and Copilot, the files through which a step instructs the runner, a hook's
 * git, and the marks of a test that started testwarden.
 */
const WITHHELD =
  /^(INPUT_|STATE_|ACTIONS_|TESTWARDEN_|COPILOT_PROVIDER_|GITHUB_COPILOT_\w*TOKEN$)|^(COPILOT_GITHUB|(GH|GITHUB)(_ENTERPRISE)?)_TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$|^GIT_(DIR|WORK_TREE|INDEX_FILE)$|^(NODE_TEST_CONTEXT|PYTEST_CURRENT_TEST)$/i;

/** A shorter secret, such as the dummy key of a local model, would be found inside innocent values. */
const DISTINCTIVE_LENGTH = 12;

/** The test command runs a pull request's code, so nothing of ours goes with it, under any name. */
export function testEnvironment(inherited: NodeJS.ProcessEnv, secrets: readonly (string | null)[]): NodeJS.ProcessEnv {
  const holdsSecret = (value: string): boolean =>
    secrets.some(
      (secret) => secret && (secret.length < DISTINCTIVE_LENGTH ? value === secret : value.includes(secret)),
    );
  const kept = Object.entries(inherited).filter(([name, value = ""]) => !WITHHELD.test(name) && !holdsSecret(value));
  // With CI set, runners neither watch for changes nor write snapshots of the reverted code.
  return { ...Object.fromEntries(kept), CI: "true" };
}
