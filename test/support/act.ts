// Runs a workflow with act, on this machine and without a network, against a Gitea.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { type Gitea, REPOSITORY } from "./gitea.js";
import { Repo, tempFolder } from "./repo.js";

export const OUR_ACTION = "acme/testwarden@v1";

/** Node is installed already. The real action would download it. */
const SETUP_NODE =
  "name: Stand-in for setup-node\nruns:\n  using: composite\n  steps:\n    - run: node --version\n      shell: bash\n";

/** The runs share one cache, as those of a repository do. */
export function createAct(gitea: Gitea) {
  const home = new Repo(tempFolder()).write({ "setup-node/action.yml": SETUP_NODE });
  for (const name of ["action.yml", "dist"]) cpSync(name, join(home.root, "testwarden", name), { recursive: true });
  const variables = {
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_SERVER_URL: gitea.url,
    GITHUB_API_URL: `${gitea.url}/api/v1`,
    GITHUB_GRAPHQL_URL: `${gitea.url}/api/graphql`,
    npm_config_offline: "true",
    npm_config_ignore_scripts: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };
  const flags = [
    ["--platform", "ubuntu-latest=-self-hosted"],
    ["--container-daemon-socket", "-"],
    ["--action-offline-mode"],
    ["--local-repository", `${OUR_ACTION}=${join(home.root, "testwarden")}`],
    ["--local-repository", `actions/setup-node@v7=${join(home.root, "setup-node")}`],
    // Neither server defaults to loopback.
    ["--cache-server-addr", "127.0.0.1"],
    ["--artifact-server-addr", "127.0.0.1"],
    ["--secret", `GITHUB_TOKEN=${gitea.token}`],
    ["--eventpath", join(home.root, "event.json")],
    ...Object.entries(variables).map(([name, value]) => ["--env", `${name}=${value}`]),
  ].flat();

  /** act skips `actions/checkout`, so the folder is made as that action would leave it: shallow, and without credentials. */
  return async (event: string, ref: string, payload: object) => {
    const checkout = new Repo(tempFolder());
    checkout.git("init", "--quiet");
    // act copies no empty folder, and git needs `.git/refs`, so the fetch must write a ref.
    const target = ref.replace("refs/heads/", "refs/origin/").replace("refs/", "refs/remotes/");
    checkout.git("fetch", "--quiet", "--depth=1", gitea.pushUrl, `${ref}:${target}`);
    checkout.git("checkout", "--quiet", "--detach", target);
    checkout.git("remote", "add", "origin", `${gitea.url}/${REPOSITORY}`);
    home.write({ "event.json": JSON.stringify({ repository: await gitea.api(`repos/${REPOSITORY}`), ...payload }) });
    const env = { PATH: process.env.PATH, HOME: home.root, ACT_DISABLE_VERSION_CHECK: "1" };
    const child = spawn("act", [event, ...flags], { cwd: checkout.root, env, stdio: ["ignore", "pipe", "pipe"] });
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    return { status, log: stdout + stderr };
  };
}
