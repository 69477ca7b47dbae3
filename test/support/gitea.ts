// A real Gitea on loopback, with one account and one private repository. It ends with the test.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished, vi } from "vitest";
import { tempFolder } from "./repo.js";

export const REPOSITORY = "ci/shop";
const NOBODY = 65_534;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** By default Gitea listens on every interface, and looks for updates and avatars on the internet. */
const settingsFor = (folder: string, port: number) => `WORK_PATH = ${folder}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
[actions]
ENABLED = false
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Error
logger.access.MODE = requests
[log.requests]
MODE = file
LEVEL = Info
FILE_NAME = requests.log
`;

export async function startGitea() {
  const [folder, port] = [tempFolder(), await freePort()];
  const config = join(folder, "app.ini");
  writeFileSync(config, settingsFor(folder, port));
  // Gitea does not run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : null;
  if (user) for (const path of [folder, config]) chownSync(path, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, HOME: folder, USER: "gitea" } };
  const gitea = (...args: string[]) => promisify(execFile)("gitea", ["--config", config, ...args], options);

  await gitea("migrate");
  const account = [
    "--username",
    "ci",
    "--email",
    "ci@example.com",
    "--random-password",
    "--must-change-password=false",
  ];
  await gitea("admin", "user", "create", ...account);
  const made = await gitea("admin", "user", "generate-access-token", "--username", "ci", "--scopes", "all", "--raw");
  const token = made.stdout.trim();

  const server = spawn("gitea", ["--config", config, "web"], { ...options, stdio: ["ignore", "ignore", "inherit"] });
  const ended = once(server, "exit");
  onTestFinished(async () => {
    server.kill("SIGKILL");
    await ended;
  });
  const url = `http://127.0.0.1:${port}`;
  const api = async (path: string, body?: object) => {
    const response = await fetch(`${url}/api/v1/${path}`, {
      method: body ? "POST" : "GET",
      headers: { authorization: `token ${token}`, "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`Gitea answered ${path} with ${response.status}: ${await response.text()}`);
    return response.json();
  };
  await vi.waitFor(() => api("version"), { timeout: 60_000, interval: 200 });
  await api("user/repos", { name: "shop", private: true, default_branch: "main" });
  const requests = () => readFileSync(join(folder, "log/requests.log"), "utf8");
  return { url, token, api, requests, pushUrl: `http://ci:${token}@127.0.0.1:${port}/${REPOSITORY}.git` };
}

export type Gitea = Awaited<ReturnType<typeof startGitea>>;
