// Real git repositories in folders that go when the test ends.
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { shellWord } from "../../src/process/shell.js";

/** Path to content; null deletes the file. */
export type Files = Record<string, string | Uint8Array | null>;

export function tempFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "testwarden-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

const SETTINGS = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "maintenance.auto=false"];
const COMMIT = [
  ["add", "--all"],
  ["commit", "--quiet", "--allow-empty", "--file", "-"],
];

export class Repo {
  constructor(readonly root: string) {}

  git(...args: string[]) {
    return execFileSync("git", [...SETTINGS, ...args], { cwd: this.root, encoding: "utf8", stdio: "pipe" }).trim();
  }

  /** Starting a process from a test worker costs more than git's own work, so one shell runs all these commands. */
  gitInTurn(commands: string[][], input = "") {
    const line = commands
      .map((args) => ["git", ...SETTINGS, ...args].map((word) => shellWord(word)).join(" "))
      .join(" && ");
    return execSync(line, { cwd: this.root, input, encoding: "utf8", stdio: "pipe" }).trim();
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      const target = join(this.root, path);
      mkdirSync(dirname(target), { recursive: true });
      if (content === null) rmSync(target);
      else writeFileSync(target, content);
    }
    return this;
  }

  read(path: string) {
    return readFileSync(join(this.root, path), "utf8");
  }

  /** Writes the files, commits everything, and returns the commit. */
  commit(files: Files = {}, message = "change") {
    return this.write(files).gitInTurn([...COMMIT, ["rev-parse", "HEAD"]], message);
  }

  /** Makes the folder a repository, with what it holds as one commit on `main`. */
  init() {
    this.gitInTurn([["init", "--quiet", "--initial-branch", "main"], ...COMMIT], "base");
    return this;
  }

  /** Commits what has been written since on a new branch `feature`, which stays checked out. */
  commitAsFeature() {
    this.gitInTurn([["switch", "--quiet", "--create", "feature"], ...COMMIT], "change");
    return this;
  }
}

/** A repository with one commit on `main`. */
export const createRepo = (files: Files = {}) => new Repo(tempFolder()).write(files).init();

/** `base` on `main`, then `change` on a checked-out branch `feature`. */
export const createBranch = (base: Files, change: Files) => createRepo(base).write(change).commitAsFeature();

/** An LCOV report from `{ path: { line: hits } }`. */
export function lcov(files: Record<string, Record<number, number>>) {
  const record = ([path, lines]) => [
    `SF:${path}`,
    ...Object.entries(lines).map((entry) => `DA:${entry}`),
    "end_of_record\n",
  ];
  return Object.entries(files).flatMap(record).join("\n");
}

/** What an entry point that was started in a folder would pass on. */
export const hostAt = (cwd: string) => ({ cwd, env: process.env });
